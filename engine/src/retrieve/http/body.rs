//! Reading and decompressing a body, within the limit of its size.

use std::io::Read;
use std::time::Instant;

use flate2::read::{DeflateDecoder, MultiGzDecoder, ZlibDecoder};
use reqwest::blocking::Response;
use reqwest::header::CONTENT_ENCODING;

use super::Failure;
use super::freshness::header;
use crate::document::GZIP_SIGNATURE;

const MAX_BODY: u64 = 64 << 20;

fn too_large() -> Failure {
    Failure::Refused(format!(
        "it is larger than the limit of {} MiB",
        MAX_BODY >> 20
    ))
}

/// `None` if the deadline passes first.
pub(super) fn read(
    mut response: Response,
    deadline: Option<Instant>,
) -> Result<Option<Vec<u8>>, Failure> {
    let codings = header(response.headers(), CONTENT_ENCODING).unwrap_or_default();
    if response
        .content_length()
        .is_some_and(|length| length > MAX_BODY)
    {
        return Err(too_large());
    }
    let mut body = Vec::new();
    let mut block = vec![0; 64 << 10];
    loop {
        match response.read(&mut block) {
            Ok(0) => return decoded(body, &codings).map(Some),
            _ if deadline.is_some_and(|deadline| Instant::now() >= deadline) => return Ok(None),
            Ok(count) => body.extend(&block[..count]),
            Err(error) => {
                return Err(Failure::Unreachable(format!(
                    "the download broke off: {error}"
                )));
            }
        }
        if body.len() as u64 > MAX_BODY {
            return Err(too_large());
        }
    }
}

fn decoded(mut body: Vec<u8>, codings: &str) -> Result<Vec<u8>, Failure> {
    for coding in codings.rsplit(',') {
        body = match coding.trim().to_ascii_lowercase().as_str() {
            "gzip" | "x-gzip" => unzipped(body)?,
            // Some servers leave out the zlib wrapper that this name stands for.
            "deflate" if body.first().is_some_and(|it| it & 0x0F == 8) => {
                inflated(ZlibDecoder::new(&*body))?
            }
            "deflate" => inflated(DeflateDecoder::new(&*body))?,
            other @ ("br" | "zstd" | "compress") => {
                return Err(Failure::Unreachable(format!(
                    "it is compressed with {other}, although only gzip was asked for"
                )));
            }
            // Such as `identity`, or a character set in the wrong header.
            _ => body,
        };
    }
    unzipped(body)
}

/// The signature counts for more than the header, which servers both omit and leave behind.
pub(super) fn unzipped(body: Vec<u8>) -> Result<Vec<u8>, Failure> {
    if body.starts_with(GZIP_SIGNATURE) {
        inflated(MultiGzDecoder::new(&*body))
    } else {
        Ok(body)
    }
}

fn inflated(decoder: impl Read) -> Result<Vec<u8>, Failure> {
    let mut body = Vec::new();
    match decoder.take(MAX_BODY + 1).read_to_end(&mut body) {
        Ok(size) if size as u64 > MAX_BODY => Err(too_large()),
        Ok(_) => Ok(body),
        Err(error) => Err(Failure::Unreachable(format!(
            "its compressed content is damaged: {error}"
        ))),
    }
}
