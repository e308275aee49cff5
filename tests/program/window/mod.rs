//! The window through egui_kittest, which finds widgets by their accessible labels.

mod changes;
mod descriptions;
mod editor;
mod files;
mod fixes;
mod folders;
mod keyboard;
mod live;
mod navigation;
mod pairing;
mod panels;
mod refactoring;
mod repair;
mod room;
mod syntaxes;
mod teaching;
mod values;

use std::time::{Duration, Instant};

use egui::{Event, Key, Modifiers};
use egui_kittest::Harness;
use egui_kittest::kittest::{NodeT, Queryable};
use schemascope::engine::Engine;
use schemascope::{Launch, Workbench};

use crate::Scratch;

const SCHEMA: &str = "Schema editor";
const INSTANCE: &str = "Instance editor";

struct Window(Harness<'static, Workbench>);

impl Window {
    /// `paths` are separated by spaces, and `.` is the folder.
    fn open(scratch: &Scratch, paths: &str) -> Self {
        Self::on(Engine::new(), scratch, paths)
    }

    fn on(engine: Engine, scratch: &Scratch, paths: &str) -> Self {
        let mut launch = Launch::default();
        launch.engine = engine;
        launch.home = Some(scratch.home());
        launch.typed_paths = true;
        launch.paths = paths
            .split_whitespace()
            .map(|name| scratch.path(name))
            .collect();
        let builder = Harness::builder()
            .with_size([1440.0, 1100.0])
            .with_os(egui::os::OperatingSystem::Nix)
            .allow_missing_glyphs();
        let mut window =
            Self(builder.build_eframe(|creation| Workbench::new(&creation.egui_ctx, launch)));
        window.settle();
        window
    }

    #[track_caller]
    fn wait_until(&mut self, what: &str, is_so: impl Fn(&Self) -> bool) -> &mut Self {
        let started = Instant::now();
        while !is_so(self) {
            assert!(
                started.elapsed() < Duration::from_secs(30),
                "gave up waiting for {what} among:\n{}",
                self.labels().join("\n")
            );
            std::thread::sleep(Duration::from_millis(2));
            self.0.step();
        }
        self
    }

    #[track_caller]
    fn settle(&mut self) -> &mut Self {
        for _ in 0..3 {
            self.0.step();
            self.wait_until("the window to settle", |window| window.0.state().is_idle());
        }
        self.0.step();
        self
    }

    fn labels(&self) -> Vec<String> {
        let nodes =
            self.0.root().children_recursive().filter(|node| {
                !matches!(node.accesskit_node().role(), egui::accesskit::Role::TextRun)
            });
        nodes
            .filter_map(|node| node.accesskit_node().label().or(node.value()))
            .collect()
    }

    fn has(&self, text: &str) -> bool {
        self.labels().iter().any(|label| label.contains(text))
    }

    #[track_caller]
    fn shows(&mut self, text: &str) -> &mut Self {
        self.wait_until(text, |window| window.has(text))
    }

    #[track_caller]
    fn lacks(&mut self, text: &str) -> &mut Self {
        self.wait_until(&format!("no {text}"), |window| !window.has(text))
    }

    #[track_caller]
    fn is_titled(&mut self, title: &str) -> &mut Self {
        self.wait_until(title, |window| {
            window.0.state().title() == format!("{title} - Schemascope")
        })
    }

    /// Clicks the widget with this label, or else the first whose label holds it.
    #[track_caller]
    fn click(&mut self, label: &str) -> &mut Self {
        self.shows(label);
        self.0
            .query_all_by_label(label)
            .chain(self.0.query_all_by_label_contains(label))
            .next()
            .unwrap()
            .click();
        self.settle()
    }

    /// Keys such as `ctrl+shift+Z`, separated by spaces.
    fn press(&mut self, keys: &str) -> &mut Self {
        for written in keys.split(' ') {
            let held = [
                ("ctrl+", Modifiers::COMMAND | Modifiers::CTRL),
                ("shift+", Modifiers::SHIFT),
                ("alt+", Modifiers::ALT),
            ];
            let modifiers = held
                .into_iter()
                .filter(|(name, _)| written.contains(name))
                .fold(Modifiers::NONE, |all, (_, one)| all | one);
            self.0.key_press_modifiers(
                modifiers,
                Key::from_name(written.rsplit('+').next().unwrap()).unwrap(),
            );
            self.settle();
        }
        self
    }

    fn send(&mut self, events: impl IntoIterator<Item = Event>) -> &mut Self {
        for event in events {
            self.0.event(event);
        }
        self.settle()
    }

    fn write(&mut self, text: &str) -> &mut Self {
        self.send(text.chars().map(|character| Event::Text(character.into())))
    }

    /// Fills the prompt that is open.
    fn answer(&mut self, text: &str) -> &mut Self {
        self.send([Event::Text(text.to_owned())]).press("Enter")
    }

    fn command(&mut self, name: &str) -> &mut Self {
        self.press("ctrl+shift+P").answer(name)
    }

    fn replace_text(&mut self, editor: &str, text: &str) -> &mut Self {
        self.press(if editor == SCHEMA {
            "ctrl+1 ctrl+A"
        } else {
            "ctrl+2 ctrl+A"
        })
        .send([Event::Paste(text.to_owned())])
    }

    /// Puts the caret at `line:column`.
    fn go(&mut self, editor: &str, place: &str) -> &mut Self {
        self.press(if editor == SCHEMA {
            "ctrl+1 ctrl+G"
        } else {
            "ctrl+2 ctrl+G"
        })
        .answer(place)
    }

    fn text(&self, editor: &str) -> String {
        self.0.get_by_label(editor).value().unwrap()
    }

    #[track_caller]
    fn holds(&mut self, editor: &str, text: &str) -> &mut Self {
        assert_eq!(self.text(editor), text);
        self
    }

    /// The text from the caret to the end of its line, as a screen reader finds it.
    fn after_caret(&self, editor: &str) -> String {
        let (node, text) = (self.0.get_by_label(editor), self.text(editor));
        let caret = node
            .accesskit_node()
            .text_selection_focus()
            .unwrap()
            .to_global_usv_index();
        text.chars()
            .skip(caret)
            .take_while(|&character| character != '\n')
            .collect()
    }

    /// What the next frames put on the clipboard.
    fn copied_by(&mut self, label: &str) -> String {
        self.0.get_by_label(label).click();
        let copied = (0..6).find_map(|_| {
            self.0.step();
            self.0
                .output()
                .platform_output
                .commands
                .iter()
                .find_map(|it| {
                    if let egui::OutputCommand::CopyText(text) = it {
                        Some(text.clone())
                    } else {
                        None
                    }
                })
        });
        copied.expect("something is copied")
    }
}

fn example() -> (Scratch, Window) {
    let scratch = Scratch::with(&[]);
    let window = Window::open(&scratch, "");
    (scratch, window)
}
