//! Colours, type and spacing.

use axdr_dissect::model::{Role, Status};
use egui::{Color32, FontFamily, FontId, Stroke, TextStyle, Ui, Visuals, vec2};

pub(super) const BODY: FontId = FontId::proportional(13.5);
pub(super) const SMALL: FontId = FontId::proportional(12.0);
pub(super) const MONO: FontId = FontId::monospace(12.5);
pub(super) const ROW_HEIGHT: f32 = 20.0;

pub(super) struct Palette {
    /// Behind bars and panels.
    pub(super) chrome: Color32,
    /// Behind lists, trees and bytes.
    pub(super) paper: Color32,
    pub(super) stripe: Color32,
    pub(super) line: Color32,
    pub(super) control: Color32,
    pub(super) selection: Color32,
    pub(super) text: Color32,
    pub(super) weak: Color32,
    pub(super) accent: Color32,
    pub(super) tag: Color32,
    pub(super) length: Color32,
    pub(super) flag: Color32,
    pub(super) warning: Color32,
    pub(super) error: Color32,
}

const fn rgb(hex: u32) -> Color32 {
    let [_, red, green, blue] = hex.to_be_bytes();
    Color32::from_rgb(red, green, blue)
}

const LIGHT: Palette = Palette {
    chrome: rgb(0xf1f3f6),
    paper: rgb(0xffffff),
    stripe: rgb(0xf7f8fa),
    line: rgb(0xd3d8e0),
    control: rgb(0xe1e5eb),
    selection: rgb(0xcde1fc),
    text: rgb(0x14181f),
    weak: rgb(0x586170),
    accent: rgb(0x0b5cc4),
    tag: rgb(0x9a24b8),
    length: rgb(0x00795c),
    flag: rgb(0xb85400),
    warning: rgb(0x8a5c00),
    error: rgb(0xc4202c),
};

const DARK: Palette = Palette {
    chrome: rgb(0x22262e),
    paper: rgb(0x16191f),
    stripe: rgb(0x1b1e25),
    line: rgb(0x373d48),
    control: rgb(0x343a46),
    selection: rgb(0x23446f),
    text: rgb(0xe2e6ed),
    weak: rgb(0x9ba5b4),
    accent: rgb(0x7ab7ff),
    tag: rgb(0xdf9cf5),
    length: rgb(0x52d6ab),
    flag: rgb(0xffa45e),
    warning: rgb(0xecc15a),
    error: rgb(0xff8080),
};

impl Palette {
    pub(super) fn of(ui: &Ui) -> &'static Self {
        if ui.visuals().dark_mode { &DARK } else { &LIGHT }
    }

    pub(super) fn role(&self, role: Role) -> Color32 {
        match role {
            Role::Tag => self.tag,
            Role::Length => self.length,
            Role::Flag => self.flag,
            Role::Content => self.text,
        }
    }

    pub(super) fn status(&self, status: Status) -> Color32 {
        match status {
            Status::Ok => self.weak,
            Status::Warning => self.warning,
            Status::Error => self.error,
        }
    }

    /// A background with a hint of a colour.
    pub(super) fn wash(&self, colour: Color32) -> Color32 {
        self.paper.lerp_to_gamma(colour, 0.13)
    }

    fn visuals(&self, mut visuals: Visuals) -> Visuals {
        visuals.panel_fill = self.chrome;
        visuals.window_fill = self.chrome;
        visuals.window_stroke.color = self.line;
        visuals.extreme_bg_color = self.paper;
        visuals.faint_bg_color = self.stripe;
        visuals.weak_text_color = Some(self.weak);
        visuals.hyperlink_color = self.accent;
        visuals.warn_fg_color = self.warning;
        visuals.error_fg_color = self.error;
        visuals.selection.bg_fill = self.selection;
        visuals.selection.stroke = Stroke::new(1.0, self.accent.lerp_to_gamma(self.text, 0.4));
        // A blinking cursor would repaint an idle window.
        visuals.text_cursor.blink = false;
        let widgets = &mut visuals.widgets;
        widgets.noninteractive.bg_stroke.color = self.line;
        widgets.noninteractive.fg_stroke.color = self.text;
        widgets.inactive.bg_stroke = Stroke::new(1.0, self.line);
        let raised = self.control.lerp_to_gamma(self.text, 0.1);
        for (widget, fill) in [
            (&mut widgets.inactive, self.control),
            (&mut widgets.hovered, raised),
            (&mut widgets.active, raised),
            (&mut widgets.open, raised),
        ] {
            (widget.bg_fill, widget.weak_bg_fill) = (fill, fill);
            widget.fg_stroke.color = self.text;
            widget.corner_radius = 4.into();
        }
        visuals
    }
}

pub(super) fn install(context: &egui::Context) {
    // The monospace font has the arrows that the other lacks, on every system.
    let mut fonts = egui::FontDefinitions::default();
    let monospace = fonts.families[&FontFamily::Monospace].first().cloned();
    fonts.families.entry(FontFamily::Proportional).or_default().extend(monospace);
    context.set_fonts(fonts);
    context.set_visuals_of(egui::Theme::Light, LIGHT.visuals(Visuals::light()));
    context.set_visuals_of(egui::Theme::Dark, DARK.visuals(Visuals::dark()));
    context.all_styles_mut(|style| {
        style.text_styles.extend([
            (TextStyle::Body, BODY),
            (TextStyle::Button, BODY),
            (TextStyle::Small, SMALL),
            (TextStyle::Monospace, MONO),
            (TextStyle::Heading, FontId::proportional(17.0)),
        ]);
        style.spacing.item_spacing = vec2(7.0, 5.0);
        style.spacing.button_padding = vec2(8.0, 3.0);
        style.spacing.interact_size.y = 22.0;
        style.spacing.scroll = egui::style::ScrollStyle::thin();
        style.interaction.selectable_labels = false;
    });
}
