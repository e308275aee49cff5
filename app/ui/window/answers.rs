//! Acts on the answers to questions about the text.

use schemascope_engine::uri;

use super::Workbench;
use super::picker::{Choice, Picker};
use crate::analysis::assist::{Answer, Rewrite, Symbol};
use crate::project::{Kind, Target};
use crate::ui::commands::{Action, Command, Confirmation};
use crate::workspace::{Notice, Panel, Side};

impl Workbench {
    /// Returns whether there were any.
    pub(super) fn take_answers(&mut self) -> bool {
        let mut were_any = false;
        while let Some(answer) = self.tasks.next_answer() {
            were_any = true;
            match answer {
                Ok(Some(answer)) => self.take_answer(answer),
                Ok(None) => {}
                Err(panic) => self.workspace.fail(panic),
            }
        }
        were_any
    }

    fn take_answer(&mut self, answer: Answer) {
        match answer {
            Answer::Completions(id, completions) => {
                self.editors.entry(id).or_default().offer(completions)
            }
            Answer::Hover(id, hover) => self.editors.entry(id).or_default().hover = Some(hover),
            Answer::Jump(span) => self.jump(span),
            Answer::Offers(offers) => {
                let choices = offers.into_iter().map(|offer| Choice {
                    label: offer.label,
                    detail: String::new(),
                    action: offer.deed.into(),
                });
                self.picker = Some(Picker::of("Choose a fix", choices));
            }
            Answer::Places(title, places) => {
                let choices = places.into_iter().map(|place| Choice {
                    label: format!("#{}", place.pointer),
                    detail: format!("{}:{}", place.span.file.name(), place.line),
                    action: Action::Jump(place.span),
                });
                self.picker = Some(Picker::of(title, choices));
            }
            Answer::Pointers(pointers) => {
                let choices = pointers.into_iter().map(|pointer| Choice {
                    action: Action::GoToPointer(pointer.clone()),
                    label: pointer,
                    detail: String::new(),
                });
                let prompt = Picker::prompt(
                    "JSON Pointer, such as /lines/0. Tab completes.",
                    String::new(),
                    Action::GoToPointer,
                );
                self.picker = Some(prompt.completing(choices));
            }
            Answer::Outline(symbols, caret) => {
                let here = symbols.iter().rposition(|it| it.span.bytes.touches(caret));
                let depths = symbols.iter().map(|symbol| symbol.depth).collect();
                let picker = Picker::of(
                    "Outline: type to narrow it",
                    symbols.into_iter().map(symbol_choice),
                );
                self.picker = Some(picker.indented(depths, here.unwrap_or(0)));
            }
            Answer::Names(symbols) => {
                self.picker = Some(Picker::of(
                    "Type the name of a definition or a property",
                    symbols.into_iter().map(symbol_choice),
                ));
            }
            Answer::Entries(entries) => {
                let in_use = self.tasks.report.subject.schema.as_ref();
                let choices = entries.into_iter().map(|entry| entry_choice(entry, in_use));
                self.picker = Some(Picker::of(
                    "Choose the schema to try the instance against",
                    choices,
                ));
            }
            Answer::Entry(entry) => self
                .workspace
                .choose_entry(entry, self.tasks.report.pairings()),
            Answer::Rewrite(rewrite) => self.rewrite(rewrite),
            Answer::NewTests(name, text) => {
                self.side = Side::Instance;
                let file = self.workspace.add_untitled(&name, Kind::Tests, &text);
                if !self.is_offering_tests() {
                    self.actions
                        .extend([Action::FocusFile(file), Command::Show(Panel::Tests).into()]);
                }
            }
            Answer::Edit(span, text) => {
                self.side = Side::Instance;
                let mut actions = vec![Action::Edit(span.clone(), text)];
                if !self.is_offering_tests() {
                    actions.push(Action::FocusFile(span.file.clone()));
                    actions.push(Command::Show(Panel::Tests).into());
                }
                self.once_open(&span, actions);
            }
            Answer::Refactoring(refactoring) => {
                self.actions.push(Action::NameRefactoring(refactoring))
            }
            Answer::NewInstance(name, text, schema) => {
                self.actions.push(Action::OpenExample(name, text, schema))
            }
            Answer::Lesson(made) => self.take_lesson(made),
            Answer::Reason(reason) => {
                if !self.panels.give_reason(&reason, self.workspace.revision()) {
                    self.take_answer(Answer::Message(reason));
                }
            }
            Answer::Message(message) => {
                self.workspace.notices.clear();
                self.workspace.notices.push(Notice::Information(message));
            }
        }
    }

    /// Such a panel stays as it is while its tests are added one by one.
    fn is_offering_tests(&self) -> bool {
        matches!(self.panels.active, Panel::Coverage | Panel::Changes)
    }

    /// A text that was worked out from an older one would undo the typing since, so it is dropped.
    fn rewrite(
        &mut self,
        Rewrite {
            file,
            version,
            text,
            language,
            loss,
        }: Rewrite,
    ) {
        let Some(buffer) = self
            .workspace
            .open(&file)
            .map(|open| &open.buffer)
            .filter(|buffer| buffer.version() == version)
        else {
            return;
        };
        let name = file.name();
        let action = Action::Rewrite(file, buffer.with_own_line_ends(&text), language);
        if let Some(loss) = loss {
            let question = format!("Converting {name} loses its {loss}. Undo brings them back.");
            self.confirmation = Some(Confirmation {
                question,
                answers: vec![("Convert", action)],
            })
        } else {
            self.actions.push(action)
        }
    }
}

fn symbol_choice(symbol: Symbol) -> Choice {
    Choice {
        label: symbol.name,
        detail: symbol.detail,
        action: Action::Jump(symbol.span),
    }
}

fn entry_choice(entry: Target, in_use: Option<&Target>) -> Choice {
    let (label, file) = match entry.body() {
        Some(body) => (body.to_string(), entry.file.name()),
        None => (uri::decode(&entry.name()).into_owned(), String::new()),
    };
    Choice {
        label,
        detail: if in_use == Some(&entry) {
            "in use".to_owned()
        } else {
            file
        },
        action: Action::SetEntry(entry),
    }
}
