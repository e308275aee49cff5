//! Each lesson's claims, before and after the thing that it says to try.

use std::path::Path;

use serde_json::Value;

use crate::Scratch;

#[test]
fn every_lesson_is_right() {
    let lessons: Vec<_> = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("assets/lessons")
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .collect();
    assert!(lessons.len() >= 12);
    for folder in lessons {
        let scratch = Scratch::with(&[]);
        for file in folder.read_dir().unwrap().flatten() {
            scratch.write(
                file.file_name().to_str().unwrap(),
                std::fs::read(file.path()).unwrap(),
            )
        }
        let lesson: Value = serde_json::from_str(&scratch.read("lesson.json")).unwrap();
        let text = |value: &Value| value.as_str().unwrap().to_owned();
        let files = format!(
            "{} {} --resolve .",
            text(&lesson["schema"]),
            text(&lesson["instance"])
        );
        assert_eq!(lesson["claims"].as_array().unwrap().len(), 2);
        for claim in lesson["claims"].as_array().unwrap() {
            if let Some(edit) = claim.get("edit") {
                let (file, from) = (text(&edit["file"]), text(&edit["from"]));
                assert_eq!(
                    scratch.read(&file).matches(&from).count(),
                    1,
                    "{from} in {}",
                    folder.display()
                );
                scratch.write(
                    &file,
                    scratch.read(&file).replace(&from, &text(&edit["to"])),
                );
            }
            let compared = scratch
                .run(&format!("compare {files} --output json"))
                .exits(0)
                .json();
            let as_written = ["valid", "invalid", "error"]
                [scratch.run(&format!("validate {files}")).code as usize];
            for (verdict, dialects) in claim["verdicts"].as_object().unwrap() {
                for dialect in dialects.as_array().unwrap().iter().map(text) {
                    let found = if dialect == "as written" {
                        as_written.to_owned()
                    } else {
                        text(&compared[&dialect]["verdict"])
                    };
                    assert_eq!(
                        found,
                        *verdict,
                        "{dialect} in {}, for {claim}",
                        folder.display()
                    );
                }
            }
        }
    }
}
