//! Colours, type and spacing.

use eframe::egui::{
    self, Color32, Context, CornerRadius, FontDefinitions, FontFamily, FontId, Margin, Shadow, Stroke, Style,
    TextStyle, ThemePreference, Ui, vec2,
};
use eframe::epaint::FontColorTransferFunction;
use qoi_codec::OpKind;

use crate::document::maps;
use crate::window::state::settings::Theme;

pub struct Palette {
    pub canvas: Color32,
    pub panel: Color32,
    /// Menus, sheets and whatever else floats.
    pub card: Color32,
    pub control: Color32,
    pub hovered: Color32,
    pub line: Color32,
    pub text: Color32,
    pub strong: Color32,
    pub weak: Color32,
    pub accent: Color32,
    pub selected: Color32,
    pub good: Color32,
    pub warning: Color32,
    pub error: Color32,
    pub checkers: [Color32; 2],
}

const fn rgb(hex: u32) -> Color32 {
    let [_, r, g, b] = hex.to_be_bytes();
    Color32::from_rgb(r, g, b)
}

const DARK: Palette = Palette {
    canvas: rgb(0x141518),
    panel: rgb(0x1e2024),
    card: rgb(0x26292e),
    control: rgb(0x32363c),
    hovered: rgb(0x3e434b),
    line: rgb(0x363a41),
    text: rgb(0xe0e3e8),
    strong: rgb(0xffffff),
    weak: rgb(0xa0a6b0),
    accent: rgb(0x8ab8ff),
    selected: rgb(0x2f486e),
    good: rgb(0x5fd096),
    warning: rgb(0xf2bd5c),
    error: rgb(0xff8f85),
    checkers: [rgb(0x34363a), rgb(0x44464b)],
};

const LIGHT: Palette = Palette {
    canvas: rgb(0xdfe1e5),
    panel: rgb(0xf8f8f9),
    card: rgb(0xffffff),
    control: rgb(0xe7e9ec),
    hovered: rgb(0xd9dce1),
    line: rgb(0xd3d6db),
    text: rgb(0x111317),
    strong: rgb(0x000000),
    weak: rgb(0x4c525b),
    accent: rgb(0x1558c0),
    selected: rgb(0xcfe0fb),
    good: rgb(0x0b7a43),
    warning: rgb(0x965a00),
    error: rgb(0xb8231a),
    checkers: [rgb(0xffffff), rgb(0xd4d4d6)],
};

/// What a map lays over the pixels that it is not about.
pub const VEIL: Color32 = rgb(0x101114);
/// Pixels that differ from the reference. No op has this colour.
pub const DIFFERENT: Color32 = rgb(0xff2fd0);

impl Palette {
    pub fn of(ui: &Ui) -> &'static Self {
        Self::for_visuals(ui.visuals())
    }

    pub fn for_visuals(visuals: &egui::Visuals) -> &'static Self {
        if visuals.dark_mode { &DARK } else { &LIGHT }
    }
}

/// The one colour that an op has all over the window. Runs cost next to nothing, so they recede: in the
/// blue of an exported map, they would drown the INDEX ops of a screenshot.
pub fn op_color(kind: OpKind) -> Color32 {
    match kind {
        OpKind::Run | OpKind::Run8 => rgb(0x484d57),
        OpKind::Run16 => rgb(0x2c2f36),
        _ => opaque(maps::op_color(kind)),
    }
}

/// Where a cost lies on the window's scale, from 0 to 1. The scale is logarithmic, so that it spreads
/// the fraction of a bit of a screenshot as well as the two bytes of a photo.
pub fn cost_position(bits_per_pixel: f32) -> f32 {
    bits_per_pixel.ln_1p() / maps::MAX_COST_BITS.ln_1p()
}

pub fn cost_color(bits_per_pixel: f32) -> Color32 {
    opaque(maps::cost_color(cost_position(bits_per_pixel) * maps::MAX_COST_BITS))
}

pub fn opaque([r, g, b]: [u8; 3]) -> Color32 {
    Color32::from_rgb(r, g, b)
}

/// Black or white, whichever reads better on `background`.
pub fn ink_on(background: Color32) -> Color32 {
    if background.intensity() > 0.55 { Color32::BLACK } else { Color32::WHITE }
}

pub fn install(ctx: &Context) {
    // The text font has no arrows, and the code font has.
    let mut fonts = FontDefinitions::default();
    fonts.families.entry(FontFamily::Proportional).or_default().push("Hack".to_owned());
    ctx.set_fonts(fonts);
    // Ctrl with plus or minus zooms the picture, and must not scale the interface as well.
    ctx.options_mut(|options| options.zoom_with_keyboard = false);
    ctx.all_styles_mut(|style| {
        set_metrics(style);
        set_colors(style);
    });
}

pub fn choose(ctx: &Context, theme: Theme) {
    ctx.set_theme(match theme {
        Theme::System => ThemePreference::System,
        Theme::Light => ThemePreference::Light,
        Theme::Dark => ThemePreference::Dark,
    });
}

fn set_metrics(style: &mut Style) {
    style.text_styles = [
        (TextStyle::Small, FontId::proportional(12.0)),
        (TextStyle::Body, FontId::proportional(14.0)),
        (TextStyle::Button, FontId::proportional(14.0)),
        (TextStyle::Heading, FontId::proportional(22.0)),
        (TextStyle::Monospace, FontId::monospace(12.5)),
    ]
    .into();
    style.spacing.item_spacing = vec2(8.0, 6.0);
    style.spacing.button_padding = vec2(10.0, 4.0);
    style.spacing.interact_size = vec2(40.0, 24.0);
    style.spacing.menu_margin = Margin::same(6);
    style.spacing.slider_rail_height = 4.0;
    style.spacing.extra_text_line_spacing = 2.0;
    style.interaction.selectable_labels = false;
}

fn set_colors(style: &mut Style) {
    let visuals = &mut style.visuals;
    let palette = Palette::for_visuals(visuals);
    visuals.panel_fill = palette.panel;
    visuals.window_fill = palette.card;
    visuals.window_stroke = Stroke::new(1.0, palette.line);
    visuals.menu_corner_radius = CornerRadius::same(8);
    visuals.popup_shadow =
        Shadow { offset: [0, 3], blur: 12, spread: 0, color: Color32::from_black_alpha(45) };
    visuals.text_edit_bg_color = Some(if visuals.dark_mode { palette.canvas } else { palette.card });
    visuals.weak_text_color = Some(palette.weak);
    visuals.hyperlink_color = palette.accent;
    visuals.warn_fg_color = palette.warning;
    visuals.error_fg_color = palette.error;
    visuals.selection.bg_fill = palette.selected;
    visuals.selection.stroke = Stroke::new(1.0, palette.strong);
    // The font is light, and egui would draw it thinner still on a light ground.
    if !visuals.dark_mode {
        visuals.text_options.color_transfer_function = FontColorTransferFunction::Gamma(0.7);
    }
    // A blinking cursor would repaint an idle window.
    visuals.text_cursor.blink = false;

    let widgets = &mut visuals.widgets;
    for (widget, fill, text) in [
        (&mut widgets.noninteractive, palette.panel, palette.text),
        (&mut widgets.inactive, palette.control, palette.text),
        (&mut widgets.hovered, palette.hovered, palette.strong),
        (&mut widgets.active, palette.hovered, palette.strong),
        (&mut widgets.open, palette.hovered, palette.strong),
    ] {
        widget.bg_fill = fill;
        widget.weak_bg_fill = fill;
        widget.bg_stroke = Stroke::new(1.0, palette.line);
        widget.fg_stroke = Stroke::new(1.0, text);
        widget.corner_radius = CornerRadius::same(5);
        widget.expansion = 0.0;
    }
    widgets.active.bg_stroke.color = palette.accent;
}
