//! The live compound document.

use egui::{Ui, UiBuilder, vec2};
use schemascope_engine::Origin;
use schemascope_engine::bundle::{BundleOptions, Naming};

use super::View;
use super::code_view::CodeView;
use super::list::List;
use crate::ui::commands::{Action, Command, Export};
use crate::ui::theme::{ICON_SIZE, Palette, UNIT};
use crate::ui::widgets;

#[derive(Default)]
pub(super) struct Bundle {
    pub(super) options: BundleOptions,
    text: CodeView,
    embedded: List,
}

impl Bundle {
    pub(super) fn show(&mut self, ui: &mut Ui, view: &mut View<'_>) {
        let report = view.report;
        widgets::toolbar(
            ui,
            &mut self.options,
            |ui, _| {
                let Some(bundle) = report.bundle.current() else {
                    return;
                };
                if ui.button("Save…").clicked() {
                    view.actions.push(Command::Export(Export::Bundle).into());
                }
                if ui.button("Copy").clicked() {
                    view.actions.push(Action::CopyText(bundle.text.to_string()));
                }
            },
            |ui, options| {
                widgets::segments(
                    ui,
                    &mut options.naming,
                    &[(Naming::Uri, "Name by URI"), (Naming::Uuid, "Name by UUID")],
                );
                ui.checkbox(
                    &mut options.always_include_dialect,
                    "Always include the dialect",
                );
                ui.checkbox(&mut options.embeds_meta_schemas, "Embed meta-schemas");
                let sources = report
                    .sources()
                    .skip(1)
                    .filter(|(_, source)| source.origin() != Origin::BuiltIn)
                    .map(|(_, source)| source.uri());
                let candidates: Vec<&str> = sources
                    .chain(report.missing.iter().map(|id| id.uri()))
                    .collect();
                choose_external(ui, &mut options.external, &candidates);
            },
        );
        let Some(bundle) = view.value_of(ui, &report.bundle) else {
            return;
        };
        let (left, right) = ui
            .available_rect_before_wrap()
            .split_left_right_at_fraction(0.62);
        self.text.show(
            &mut ui.new_child(UiBuilder::new().max_rect(left)),
            super::CODE_VIEWS[1],
            &bundle.text,
            std::mem::take(&mut view.takes_focus),
        );
        let (ui, palette) = (
            &mut ui.new_child(UiBuilder::new().max_rect(right)),
            Palette::of(ui),
        );
        ui.painter()
            .vline(right.left(), right.y_range(), palette.line());
        egui::Frame::new()
            .inner_margin(egui::Margin::symmetric(16, 4))
            .show(ui, |ui| {
                ui.horizontal_top(|ui| {
                    let (icon, (_, place)) = (
                        bundle.check.0.icon(),
                        ui.allocate_space(vec2(ICON_SIZE, ICON_SIZE + UNIT / 2.0)),
                    );
                    icon.paint(ui.painter(), place.center(), icon.colour(palette));
                    widgets::prose(ui, &bundle.check.1, palette.text);
                });
            });
        self.embedded.show(
            ui,
            "Embedded schemas",
            &bundle.rows,
            None,
            view,
            "Schemas that this one refers to are embedded, and listed here.",
        );
    }
}

fn choose_external(ui: &mut Ui, external: &mut Vec<String>, candidates: &[&str]) {
    let note = if external.is_empty() {
        "none".to_owned()
    } else {
        external.len().to_string()
    };
    widgets::dropdown(ui, "External", "External", &note, |ui| {
        ui.label(
            egui::RichText::new(if candidates.is_empty() {
                "The schema refers to no other."
            } else {
                "Leave out of the bundle"
            })
            .small()
            .weak(),
        );
        egui::ScrollArea::vertical()
            .max_height(UNIT * 40.0)
            .show(ui, |ui| {
                for &candidate in candidates {
                    let mut is_external = external.iter().any(|uri| uri == candidate);
                    let name = schemascope_engine::uri::short_name(candidate);
                    if ui
                        .checkbox(&mut is_external, &name)
                        .accessible_name(format!("Leave out {name}"))
                        .changed()
                    {
                        external.retain(|uri| uri != candidate);
                        if is_external {
                            external.push(candidate.to_owned());
                        }
                    }
                }
            });
    });
}
