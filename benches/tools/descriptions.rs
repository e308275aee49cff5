//! OpenAPI descriptions of 500 to 4,000 files.

use std::fmt::Write;
use std::path::Path;

use crate::timed;

const CALLS: [&[&str]; 4] = [
    &["check", "api.yaml"],
    &["check", "."],
    &["bundle", "api.yaml"],
    &["upgrade", "api.yaml"],
];

pub fn run() {
    println!(
        "| Files | {} |",
        CALLS.map(|call| call.join(" ")).join(" | ")
    );
    for files in [500, 1000, 2000, 4000] {
        let folder = tempfile::tempdir().unwrap();
        write_description(folder.path(), files / 4);
        let times = CALLS.map(|call| {
            let (time, output) = timed(folder.path(), call);
            assert!(output.status.success(), "{output:?}");
            format!("{} ms", time.as_millis())
        });
        println!("| {files} | {} |", times.join(" | "));
    }
}

/// Each resource has a path item, a parameter, a response and a schema that refers to another.
fn write_description(folder: &Path, resources: usize) {
    let mut top = "openapi: 3.0.3\ninfo: {title: Large, version: '1'}\npaths:\n".to_owned();
    for number in 0..resources {
        writeln!(top, "  /r{number}/{{id}}: {{$ref: path{number}.yaml}}").unwrap();
        let next = (number + 1) % resources;
        let path = format!(
            "get:\n  operationId: get{number}\n  parameters: [{{$ref: \
             parameter{number}.yaml}}]\n  responses: {{'200': {{$ref: response{number}.yaml}}}}\n"
        );
        let parameter = "name: id\nin: path\nrequired: true\nschema: {type: integer}\nexample: 1\n";
        let response = format!(
            "description: ok\nlinks: {{next: {{operationId: get{next}}}}}\ncontent:\n  \
             application/json:\n    schema: {{$ref: schema{number}.yaml}}\n    example: \
             {{name: a}}\n"
        );
        let schema = format!(
            "type: object\nrequired: [id, name]\nproperties:\n  id: {{type: integer, \
             readOnly: true}}\n  name: {{type: string, nullable: true}}\n  next: {{$ref: \
             schema{next}.yaml}}\n"
        );
        for (kind, text) in [
            ("path", &*path),
            ("parameter", parameter),
            ("response", &response),
            ("schema", &schema),
        ] {
            std::fs::write(folder.join(format!("{kind}{number}.yaml")), text).unwrap();
        }
    }
    std::fs::write(folder.join("api.yaml"), top).unwrap();
}
