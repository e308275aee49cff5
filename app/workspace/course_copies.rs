//! Where a student's copy of a course is. Each version of a course has its own, so that a new one
//! overwrites no answer.

use std::path::{Path, PathBuf};
use std::{fs, io};

use schemascope_engine::Diagnostic;

use super::file::Fingerprint;
use super::loading::disk_reader;
use crate::project::FileId;
use crate::project::course::{self, Course};

/// In a copy, beside the lessons' folders.
pub(super) const COURSE_FILE: &str = "course.json";

pub(super) fn read(file: &FileId) -> Result<Course, Diagnostic> {
    Course::read(file, &*disk_reader().document(file)?)
}

/// A new copy takes over the work on each lesson whose files are as they were. The sentence says
/// where the rest is.
pub(super) fn find_or_start(all_copies: &Path, course: &Course) -> (PathBuf, Option<String>) {
    let Fingerprint(print) = Fingerprint::of(&course.to_json().to_string());
    let copy = all_copies.join(format!("{}-{print:016x}", course::slug(&course.title)));
    if copy.exists() {
        return (copy, None);
    }
    let Some((earlier_copy, earlier)) = latest_copy(all_copies, &course.title) else {
        return (copy, None);
    };
    let mut left_behind = Vec::new();
    for old in &earlier.lessons {
        let work = earlier_copy.join(&old.name);
        let is_unchanged = course
            .lessons
            .iter()
            .any(|new| new.name == old.name && new.files == old.files);
        let is_carried = is_unchanged && copy_folder(&work, &copy.join(&old.name)).is_ok();
        if work.exists() && !is_carried {
            left_behind.push(old.plain_title());
        }
    }
    let remark = (!left_behind.is_empty()).then(|| {
        format!(
            "The course has changed. Your earlier work on {} stays in {}.",
            left_behind.join(", "),
            earlier_copy.display()
        )
    });
    (copy, remark)
}

fn latest_copy(all_copies: &Path, title: &str) -> Option<(PathBuf, Course)> {
    let mut found = Vec::new();
    for entry in all_copies.read_dir().ok()?.flatten() {
        let file = entry.path().join(COURSE_FILE);
        if entry
            .file_name()
            .to_string_lossy()
            .starts_with(&course::slug(title))
            && let Ok(course) = read(&FileId::of(&file))
            && course.title == title
        {
            let started = file.metadata().and_then(|it| it.modified()).ok();
            found.push((started, entry.path(), course));
        }
    }
    let (_, copy, course) = found.into_iter().max_by_key(|&(started, ..)| started)?;
    Some((copy, course))
}

fn copy_folder(from: &Path, to: &Path) -> io::Result<()> {
    let entries = from.read_dir()?;
    fs::create_dir_all(to)?;
    for entry in entries {
        let entry = entry?;
        let target = to.join(entry.file_name());
        if entry.file_type()?.is_dir() {
            copy_folder(&entry.path(), &target)?;
        } else {
            fs::copy(entry.path(), target)?;
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::files::write_with_folders;
    use crate::project::course::Lesson;

    fn lesson(name: &str, start: &str) -> Lesson {
        Lesson {
            name: name.to_owned(),
            title: name.to_uppercase(),
            schema: "s.json".to_owned(),
            files: [("s.json".to_owned(), start.to_owned())].into(),
            ..Lesson::default()
        }
    }

    #[test]
    fn a_new_version_takes_over_the_work_on_unchanged_lessons() {
        let home = tempfile::tempdir().unwrap();
        let mut course = Course::new("Orders".to_owned(), lesson("one", "{}"));
        course.add(lesson("two", "{}"));
        let (first, remark) = find_or_start(home.path(), &course);
        assert_eq!(remark, None);
        let text = course.to_json().to_string();
        for (name, text) in [
            (COURSE_FILE, &*text),
            ("one/s.json", "true"),
            ("two/s.json", "false"),
        ] {
            write_with_folders(&first.join(name), text.as_bytes()).unwrap();
        }

        course.lessons[0].text = "A typo is mended.".to_owned();
        course.add(lesson("two", r#"{"type": "object"}"#));
        let (second, remark) = find_or_start(home.path(), &course);
        assert_eq!(
            fs::read_to_string(second.join("one/s.json")).unwrap(),
            "true"
        );
        assert!(!second.join("two").exists() && first.join("two/s.json").exists());
        assert!(remark.unwrap().contains("work on TWO stays"));
    }
}
