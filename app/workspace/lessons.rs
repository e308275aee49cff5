//! Opening lessons. Each is copied into the user's own folder, where its files are like any others.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock};

use include_dir::{Dir, include_dir};
use schemascope_engine::document::{Strictness, Syntax};
use schemascope_engine::{Diagnostic, Document};

use super::course_copies::{self, COURSE_FILE, read};

use super::{Notice, Session, Workspace};
use crate::project::course::{Course, Lesson};
use crate::project::{FileId, Kind, is_named_as_schema};
use crate::{files, text};

static EXAMPLE: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/assets/example");
const BUILT_IN_TEXTS: [&str; 2] = [
    include_str!("../../assets/courses/first.course.yaml"),
    include_str!("../../assets/courses/dialects.course.yaml"),
];

/// One lesson of a course.
#[derive(Clone, Debug)]
pub(crate) struct CourseLesson {
    pub(crate) course: Arc<Course>,
    pub(crate) index: usize,
    /// The folder of the user's copy, unless the course is built in.
    copy: Option<PathBuf>,
}

static BUILT_IN: LazyLock<[Arc<Course>; 2]> = LazyLock::new(|| {
    BUILT_IN_TEXTS.map(|text| {
        let document = Document::parse_yaml(text).expect("the built-in courses parse");
        Arc::new(
            Course::read(&FileId::new("built-in"), &document)
                .expect("the built-in courses are valid"),
        )
    })
});

/// The first lesson of each built-in course.
pub(crate) fn built_in() -> Vec<CourseLesson> {
    let first = |course: &Arc<Course>| CourseLesson {
        course: course.clone(),
        index: 0,
        copy: None,
    };
    BUILT_IN.iter().map(first).collect()
}

pub(crate) fn example() -> CourseLesson {
    let named = |file: &include_dir::File<'_>| {
        Some((
            file.path().to_str()?.to_owned(),
            file.contents_utf8()?.to_owned(),
        ))
    };
    let example = Lesson {
        name: "example".to_owned(),
        title: "The order example".to_owned(),
        schema: "order.schema.json".to_owned(),
        instance: Some("order.json".to_owned()),
        files: EXAMPLE.files().filter_map(named).collect(),
        ..Lesson::default()
    };
    CourseLesson {
        course: Arc::new(Course::new(example.title.clone(), example)),
        index: 0,
        copy: None,
    }
}

impl PartialEq for CourseLesson {
    fn eq(&self, other: &Self) -> bool {
        (&self.copy, &self.lesson().name) == (&other.copy, &other.lesson().name)
    }
}

impl CourseLesson {
    pub(crate) fn lesson(&self) -> &Lesson {
        &self.course.lessons[self.index]
    }

    /// All the lessons of its course.
    pub(crate) fn siblings(&self) -> Vec<Self> {
        (0..self.course.lessons.len())
            .map(|index| Self {
                index,
                ..self.clone()
            })
            .collect()
    }

    pub(crate) fn is_built_in(&self) -> bool {
        self.copy.is_none()
    }

    pub(crate) fn is_example(&self) -> bool {
        self.is_built_in() && self.lesson().name == "example"
    }

    /// What the settings know it by, such as `numbers-0123456789abcdef/small`.
    fn key(&self) -> String {
        match self.copy.as_deref().and_then(Path::file_name) {
            Some(copy) => format!("{}/{}", copy.display(), self.lesson().name),
            None => self.lesson().name.clone(),
        }
    }

    pub(super) fn note_in(&self, session: &mut Session) {
        session.lesson = Some(self.lesson().name.clone());
        session.course.clone_from(&self.copy);
    }

    /// The one that a session names, if that is still there.
    pub(super) fn of_session(session: &Session) -> Option<Self> {
        let name = session.lesson.as_ref()?;
        let courses = match &session.course {
            Some(copy) => {
                let course = Arc::new(read(&FileId::of(&copy.join(COURSE_FILE))).ok()?);
                vec![Self {
                    course,
                    index: 0,
                    copy: Some(copy.clone()),
                }]
            }
            None => [built_in(), vec![example()]].concat(),
        };
        courses
            .iter()
            .flat_map(Self::siblings)
            .find(|it| it.lesson().name == *name)
    }

    /// Writes the files that the user's copy lacks. If that folder cannot be written, a temporary
    /// one serves.
    fn install(&self, data: &Path) -> io::Result<PathBuf> {
        let fill = |parent: PathBuf| {
            let folder = parent.join(&self.lesson().name);
            let mut all = Vec::from_iter(
                self.lesson()
                    .all_files()
                    .into_iter()
                    .map(|(name, text)| (folder.join(name), text)),
            );
            if !self.is_built_in() {
                all.push((
                    parent.join(COURSE_FILE),
                    format!("{:#}\n", self.course.to_json()),
                ));
            }
            for (path, text) in all {
                if !path.exists() {
                    files::write_with_folders(&path, text.as_bytes())?;
                }
            }
            Ok(folder)
        };
        let parent = self.copy.clone().unwrap_or_else(|| data.join("lessons"));
        fill(parent).or_else(|_: io::Error| fill(tempfile::tempdir()?.keep()))
    }
}

impl Session {
    /// The tabs that a lesson opens with.
    fn of_lesson(lesson: &Lesson, folder: &Path) -> Self {
        let schema = folder.join(lesson.schema_file());
        let mut tabs = vec![(schema.clone(), Kind::Schema)];
        for name in lesson.files.keys() {
            let is_mentioned = lesson.text.contains(name) || lesson.thing_to_try.contains(name);
            if is_mentioned && is_named_as_schema(name) && name != lesson.schema_file() {
                tabs.push((folder.join(name), Kind::Schema));
            }
        }
        let config = lesson.config();
        for script in config.keywords.values().chain(config.formats.values()) {
            if lesson.files.contains_key(script) {
                tabs.push((folder.join(script), Kind::Script));
            }
        }
        tabs.extend(
            lesson
                .instance
                .iter()
                .map(|name| (folder.join(name), Kind::Instance)),
        );
        Self {
            entry: Some((schema.clone(), lesson.schema_in(folder).fragment)),
            tabs,
            active: vec![schema],
            chosen: Some(Vec::new()),
            ..Self::default()
        }
    }
}

/// The text for a file that is to hold the lesson alone, or with a title a course that it joins.
fn with_lesson(
    path: &Path,
    lesson: Lesson,
    course_title: Option<String>,
) -> Result<String, Diagnostic> {
    let syntax = Syntax::of_path(path)
        .filter(|&it| it == Syntax::Json)
        .unwrap_or(Syntax::Yaml);
    let written = |course: &Course| syntax.write(&course.to_json()).unwrap_or_default();
    let Some(title) = course_title else {
        return Ok(written(&Course::new(lesson.title.clone(), lesson)));
    };
    if !path.exists() {
        return Ok(written(&Course::new(title, lesson)));
    }
    let old = files::read_document(path, Strictness::Lenient)?;
    let mut course = Course::read(&FileId::of(path), &old)?;
    course.title = title;
    course.add(lesson);
    let new = written(&course);
    if text::lost_comments(&old, &[&new]).is_empty() {
        return Ok(new);
    }
    Ok(text::patched(&old, &course.to_json()).unwrap_or(new))
}

impl Workspace {
    pub(crate) fn is_done(&self, exercise: &CourseLesson) -> bool {
        self.settings.done_exercises.contains(&exercise.key())
    }

    /// Notes whether the exercise that is open is done.
    pub(crate) fn set_done(&mut self, is_done: bool) {
        let Some(open) = &self.lesson else { return };
        if is_done {
            self.settings.done_exercises.insert(open.key());
        } else {
            self.settings.done_exercises.remove(&open.key());
        }
    }

    pub(crate) fn open_course(&mut self, path: PathBuf) {
        let (data, file) = (self.homes.data.clone(), FileId::of(&path));
        let work = move || {
            let course = read(&file)?;
            let (copy, remark) = course_copies::find_or_start(&data.join("courses"), &course);
            let first = CourseLesson {
                course: Arc::new(course),
                index: 0,
                copy: Some(copy),
            };
            Ok::<_, Diagnostic>((first, remark))
        };
        self.background
            .on_disk(work, move |workspace, read| match read {
                Ok((first, remark)) => {
                    workspace.settings.remember(&path);
                    workspace.open_lesson(first);
                    workspace.notices.extend(remark.map(Notice::Information));
                }
                Err(fault) => {
                    let line = fault
                        .place
                        .map(|it| format!(", line {}", it.position.line))
                        .unwrap_or_default();
                    workspace.fail(format!(
                        "{}{line}: {}.",
                        FileId::of(&path).name(),
                        fault.message
                    ));
                }
            });
    }

    pub(crate) fn open_lesson(&mut self, chosen: CourseLesson) {
        let (data, own) = (self.homes.data.clone(), chosen.clone());
        self.background.on_disk(
            move || own.install(&data),
            move |workspace, installed| match installed {
                Ok(folder) => {
                    let session = Session::of_lesson(chosen.lesson(), &folder);
                    workspace.enter_folder(folder, Some(session), Some(chosen));
                }
                Err(error) => workspace.fail(format!(
                    "The lesson's files could not be written: {}.",
                    files::reason(&error)
                )),
            },
        );
    }

    /// Puts the lesson's files back as they came. Undo brings back the user's version of those that
    /// are open.
    pub(crate) fn reset_lesson(&mut self) {
        let Some((open, folder)) = self.lesson.clone().zip(self.folder.clone()) else {
            return;
        };
        self.read_as = None;
        self.chosen.clear();
        self.change_config(|config| *config = open.lesson().config());
        for (name, text) in open.lesson().files.clone() {
            let path = folder.join(&name);
            let id = FileId::of(&path);
            if let Some(open) = self.open_mut(&id) {
                open.buffer.replace_all(&text, id.language());
                self.overwrite(&id);
                continue;
            }
            self.background.on_disk(
                move || files::write_with_folders(&path, text.as_bytes()),
                |workspace, written| {
                    if let Err(error) = written {
                        workspace.fail(format!(
                            "The lesson could not be reset: {}.",
                            files::reason(&error)
                        ));
                    }
                },
            );
        }
    }

    /// With a course's title, the lesson is added to the course at the path.
    pub(crate) fn save_lesson(
        &mut self,
        lesson: Lesson,
        course_title: Option<String>,
        path: PathBuf,
    ) {
        let name = FileId::of(&path).name();
        let write = move || {
            let text = with_lesson(&path, lesson, course_title).map_err(|fault| fault.message)?;
            files::write_atomically(&path, text.as_bytes()).map_err(|error| files::reason(&error))
        };
        self.background
            .on_disk(write, move |workspace, written| match written {
                Ok(()) => workspace.notices.push(Notice::Information(format!(
                    "Saved {name}. Hand out that one file."
                ))),
                Err(why) => {
                    workspace.fail(format!("The lesson could not be saved in {name}: {why}."))
                }
            });
    }
}
