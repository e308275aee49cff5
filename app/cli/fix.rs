//! `schemascope check --fix`.

use schemascope_engine::document::Encoding;
use schemascope_engine::lint::{Fix, apply_fixes};
use schemascope_engine::{Cancel, Cause, Diagnostic, uri};

use super::Stop;
use super::setup::Setup;
use crate::files;

/// A fix can uncover another, and fixes that overlap take a round each.
const MAX_ROUNDS: usize = 8;

/// Applies the safe fixes to one file, in its own encoding. Returns whether the file changed.
pub(super) fn mend(target: &str, setup: &mut Setup, disabled: &[String]) -> Result<bool, Stop> {
    let address = uri::split_fragment(target).0;
    let Some(path) = uri::to_path(address) else {
        return Ok(false);
    };
    let refusal = |cause: String| {
        Diagnostic::error(
            Cause::Limit,
            format!("cannot write {}: {cause}", path.display()),
        )
    };
    for round in 0..MAX_ROUNDS {
        let configured = setup.engine_for(target)?;
        let linted = configured.project.lint(
            &configured.engine.check(target),
            address,
            disabled,
            &Cancel::new(),
        );
        let fixes: Vec<&Fix> = linted.lints.iter().flat_map(|lint| &lint.fix).collect();
        if fixes.is_empty() {
            return Ok(round > 0);
        }
        let file = files::read_text(&path, Encoding::UTF_8)?;
        let bytes = file.encoding.encode(&apply_fixes(&file.text, fixes));
        let bytes =
            bytes.map_err(|character| refusal(format!("its encoding has no {character:?}")))?;
        files::write_atomically(&path, &bytes).map_err(|error| refusal(files::reason(&error)))?;
        setup.forget_files();
    }
    Ok(true)
}
