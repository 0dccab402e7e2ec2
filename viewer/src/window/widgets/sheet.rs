//! Sheets, which hold the window until they are answered.

use eframe::egui::{Button, Context, Frame, Id, Modal, ModalResponse, RichText, Sides, Ui, vec2};

use crate::window::widgets::theme::Palette;

/// What a sheet's two buttons said.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Answer {
    Yes,
    Cancel,
}

pub fn sheet<T>(
    ctx: &Context,
    title: &str,
    width: f32,
    content: impl FnOnce(&mut Ui) -> T,
) -> ModalResponse<T> {
    Modal::new(Id::unique(title)).frame(Frame::popup(&ctx.global_style()).inner_margin(20)).show(ctx, |ui| {
        ui.set_width(width);
        ui.label(RichText::new(title).size(18.0).strong());
        ui.add_space(6.0);
        content(ui)
    })
}

/// The row of buttons that ends a sheet.
pub fn answer_buttons(ui: &mut Ui, yes: &str, can_agree: bool) -> Option<Answer> {
    ui.add_space(10.0);
    let buttons = |ui: &mut Ui| {
        let button = |label| Button::new(label).min_size(vec2(84.0, 28.0));
        let agreed = ui.add_enabled(can_agree, button(yes).fill(Palette::of(ui).selected)).clicked();
        let cancelled = ui.add(button("Cancel")).clicked();
        agreed.then_some(Answer::Yes).or(cancelled.then_some(Answer::Cancel))
    };
    Sides::new().height(28.0).show(ui, |_| (), buttons).1
}
