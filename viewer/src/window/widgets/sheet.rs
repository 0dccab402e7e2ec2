//! Sheets, which hold the window until they are answered.

use eframe::egui::{Button, Context, Frame, Id, Key, Modal, ModalResponse, RichText, Sides, Ui, vec2};

use super::settle;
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
    let shown = Modal::new(Id::unique(title)).frame(Frame::popup(&ctx.global_style()).inner_margin(20)).show(
        ctx,
        |ui| {
            ui.set_width(width);
            ui.label(RichText::new(title).size(18.0).strong());
            ui.add_space(6.0);
            content(ui)
        },
    );
    settle(&shown.response);
    shown
}

/// Whether Enter was pressed with no control there to take it.
pub fn is_confirmed(ui: &Ui) -> bool {
    let was_focused = ui.data_mut(|data| *data.get_temp_mut_or_default::<bool>(ui.scope_id()));
    let is_focused = ui.memory(|memory| memory.focused().is_some());
    ui.data_mut(|data| data.insert_temp(ui.scope_id(), is_focused));
    !was_focused && !is_focused && ui.input(|input| input.key_pressed(Key::Enter))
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
