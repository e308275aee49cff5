//! Every colour, size and font.

use std::sync::Arc;

use egui::{
    Color32, CornerRadius, FontData, FontDefinitions, FontFamily, FontId, FontTweak, Margin,
    Stroke, TextStyle, Theme, Visuals, vec2,
};

/// The rhythm that gaps and margins keep to.
pub(crate) const UNIT: f32 = 8.0;
pub(crate) const RADIUS: u8 = 6;
pub(crate) const MENU_BAR_HEIGHT: f32 = 44.0;
pub(crate) const TAB_HEIGHT: f32 = 34.0;
pub(crate) const TOOLBAR_HEIGHT: f32 = 40.0;
pub(crate) const STATUS_HEIGHT: f32 = 26.0;
pub(crate) const ROW_HEIGHT: f32 = 26.0;
pub(crate) const LINE_HEIGHT: f32 = 20.0;
pub(crate) const ICON_SIZE: f32 = 14.0;
pub(crate) const SCROLL_BAR_WIDTH: f32 = 12.0;
pub(crate) const POPUP_WIDTH: f32 = 440.0;
/// How much of its colour something keeps when it is out of date or never reached.
pub(crate) const DIMMED: f32 = 0.45;

/// How often progress is redrawn while work runs.
pub(crate) const PROGRESS_INTERVAL: std::time::Duration = std::time::Duration::from_millis(100);

const STRONG: &str = "strong";

pub(crate) fn body() -> FontId {
    FontId::proportional(13.5)
}

pub(crate) fn small() -> FontId {
    FontId::proportional(12.0)
}

pub(crate) fn strong(size: f32) -> FontId {
    FontId::new(size, FontFamily::Name(STRONG.into()))
}

pub(crate) fn code() -> FontId {
    FontId::monospace(13.0)
}

pub(crate) struct Palette {
    /// Editors and panels.
    pub(crate) surface: Color32,
    /// Bars, the side list and pop-ups.
    pub(crate) raised: Color32,
    pub(crate) border: Color32,
    pub(crate) hovered: Color32,
    pub(crate) selected: Color32,
    pub(crate) text: Color32,
    pub(crate) quiet: Color32,
    pub(crate) faint: Color32,
    pub(crate) accent: Color32,
    pub(crate) good: Color32,
    pub(crate) bad: Color32,
    pub(crate) warning: Color32,
    /// Amber that is bright enough for marks is too pale for text on white.
    warning_text: Color32,
    pub(crate) code_name: Color32,
    pub(crate) code_string: Color32,
    pub(crate) code_literal: Color32,
}

const fn rgb(hex: u32) -> Color32 {
    Color32::from_rgb((hex >> 16) as u8, (hex >> 8) as u8, hex as u8)
}

const DARK: Palette = Palette {
    surface: rgb(0x14161b),
    raised: rgb(0x1a1d25),
    border: rgb(0x2b2f3b),
    hovered: rgb(0x232733),
    selected: rgb(0x1f2a3f),
    text: rgb(0xdde1ea),
    quiet: rgb(0x929bb0),
    faint: rgb(0x626b80),
    accent: rgb(0x6ea3ff),
    good: rgb(0x5fcf8f),
    bad: rgb(0xff7b7b),
    warning: rgb(0xeab95c),
    warning_text: rgb(0xeab95c),
    code_name: rgb(0x8fb8ff),
    code_string: rgb(0xa3d9a5),
    code_literal: rgb(0xf0b884),
};

const LIGHT: Palette = Palette {
    surface: rgb(0xffffff),
    raised: rgb(0xf5f6f9),
    border: rgb(0xdcdfe6),
    hovered: rgb(0xebedf2),
    selected: rgb(0xe2ecfd),
    text: rgb(0x1c2029),
    quiet: rgb(0x596174),
    faint: rgb(0x8b93a5),
    accent: rgb(0x2563d9),
    good: rgb(0x18794a),
    bad: rgb(0xc92a36),
    warning: rgb(0xeb9a00),
    warning_text: rgb(0xc25700),
    code_name: rgb(0x1f52b5),
    code_string: rgb(0x256b34),
    code_literal: rgb(0xa8500b),
};

impl Palette {
    pub(crate) fn of(ui: &egui::Ui) -> &'static Self {
        if ui.visuals().dark_mode {
            &DARK
        } else {
            &LIGHT
        }
    }

    /// The colour for words that go with a mark of this one.
    pub(crate) fn for_text(&self, mark: Color32) -> Color32 {
        if mark == self.warning {
            self.warning_text
        } else {
            mark
        }
    }

    pub(crate) fn text_selection(&self) -> Color32 {
        self.accent.gamma_multiply(0.3)
    }

    pub(crate) fn line(&self) -> Stroke {
        Stroke::new(1.0, self.border)
    }
}

/// The background behind text of a result's colour.
pub(crate) fn tint(colour: Color32) -> Color32 {
    colour.gamma_multiply(0.13)
}

pub(crate) fn install(context: &egui::Context) {
    context.set_fonts(fonts());
    context.style_mut_of(Theme::Dark, |style| apply(style, &DARK, Visuals::dark()));
    context.style_mut_of(Theme::Light, |style| apply(style, &LIGHT, Visuals::light()));
}

fn fonts() -> FontDefinitions {
    let mut fonts = FontDefinitions::default();
    let inter = || FontData::from_static(damascene_fonts_inter::INTER_VARIABLE);
    let semibold = FontTweak {
        coords: egui::epaint::text::VariationCoords::new([(b"wght", 600.0)]),
        ..FontTweak::default()
    };
    let fallbacks = fonts
        .families
        .get(&FontFamily::Proportional)
        .cloned()
        .unwrap_or_default();
    fonts
        .families
        .insert(FontFamily::Name(STRONG.into()), fallbacks);
    for (name, data, family) in [
        ("Inter", inter(), FontFamily::Proportional),
        (
            "Inter SemiBold",
            inter().tweak(semibold),
            FontFamily::Name(STRONG.into()),
        ),
        (
            "JetBrains Mono",
            FontData::from_static(damascene_fonts_jetbrains_mono::JETBRAINS_MONO_VARIABLE),
            FontFamily::Monospace,
        ),
    ] {
        fonts.font_data.insert(name.to_owned(), Arc::new(data));
        fonts
            .families
            .entry(family)
            .or_default()
            .insert(0, name.to_owned());
    }
    fonts
}

fn apply(style: &mut egui::Style, palette: &Palette, mut visuals: Visuals) {
    let sizes = [
        (TextStyle::Body, body()),
        (TextStyle::Button, body()),
        (TextStyle::Small, small()),
        (TextStyle::Monospace, code()),
    ];
    style.text_styles.extend(
        sizes
            .into_iter()
            .chain([(TextStyle::Heading, strong(16.0))]),
    );
    style.spacing.item_spacing = vec2(UNIT, UNIT / 2.0);
    style.spacing.button_padding = vec2(UNIT + 2.0, UNIT / 2.0);
    style.spacing.interact_size.y = ROW_HEIGHT;
    style.spacing.menu_margin = Margin::same(6);
    style.spacing.tooltip_width = POPUP_WIDTH;
    // A list shows that it goes on without being pointed at.
    style.spacing.scroll.dormant_handle_opacity = 0.25;
    style.spacing.scroll.floating_width = UNIT / 2.0;
    style.spacing.scroll.bar_width = UNIT;
    style.spacing.scroll.floating_allocated_width = UNIT;
    style.interaction.selectable_labels = false;
    // Animations and a blinking caret would keep the processor busy while nothing happens.
    style.animation_time = 0.0;
    style.scroll_animation = egui::style::ScrollAnimation::none();
    visuals.text_cursor.blink = false;
    visuals.text_cursor.stroke = Stroke::new(2.0, palette.accent);
    (
        visuals.panel_fill,
        visuals.window_fill,
        visuals.extreme_bg_color,
    ) = (palette.surface, palette.raised, palette.surface);
    visuals.window_stroke = palette.line();
    visuals.weak_text_color = Some(palette.quiet);
    visuals.menu_corner_radius = CornerRadius::same(RADIUS + 2);
    visuals.window_corner_radius = CornerRadius::same(RADIUS + 2);
    visuals.selection.bg_fill = palette.text_selection();
    visuals.selection.stroke = Stroke::new(1.0, palette.accent);
    visuals.error_fg_color = palette.bad;
    visuals.warn_fg_color = palette.warning_text;
    let widgets = &mut visuals.widgets;
    for (widget, fill, outline) in [
        (&mut widgets.noninteractive, palette.raised, palette.border),
        (
            &mut widgets.inactive,
            Color32::TRANSPARENT,
            palette.faint.gamma_multiply(0.55),
        ),
        (&mut widgets.hovered, palette.hovered, palette.faint),
        (&mut widgets.active, palette.selected, palette.accent),
        (&mut widgets.open, palette.hovered, palette.faint),
    ] {
        widget.weak_bg_fill = fill;
        widget.bg_fill = if fill == Color32::TRANSPARENT {
            palette.hovered
        } else {
            fill
        };
        widget.bg_stroke = Stroke::new(1.0, outline);
        widget.fg_stroke = Stroke::new(1.5, palette.text);
        widget.corner_radius = CornerRadius::same(RADIUS);
        widget.expansion = 0.0;
    }
    style.visuals = visuals;
}
