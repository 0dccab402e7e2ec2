//! What the pointer does on the picture.

use eframe::egui::{CursorIcon, MouseWheelSource, PointerButton, Response, Ui, Vec2};

use super::view::{Placement, View};
use crate::window::command::Command;
use crate::window::state::region::Region;
use crate::window::widgets::Desk;

/// The scroll distance that doubles the zoom, in points.
const SCROLL_PER_DOUBLING: f32 = 120.0;

#[derive(Default)]
pub struct Pointer {
    /// The corner of a region that is being dragged out, and the region so far.
    drag: Option<([u32; 2], Region)>,
    click: Option<Click>,
}

/// A click that may yet be the first of two.
struct Click {
    time: f64,
    pinned_before: Option<[u32; 2]>,
}

impl Pointer {
    pub fn region(&self) -> Option<Region> {
        self.drag.map(|(_, region)| region)
    }

    pub fn awaits_second_click(&self) -> bool {
        self.click.is_some()
    }

    /// The view that a drag, the wheel, a pinch or a double-click leads to.
    pub fn navigate(&self, ui: &Ui, response: &Response, placement: &Placement) -> Option<View> {
        if response.dragged() && self.drag.is_none() && response.drag_delta() != Vec2::ZERO {
            return Some(placement.panned(response.drag_delta()));
        }
        let pointer = response.hover_pos()?;
        if self.is_second_click(response) {
            return Some(if placement.zoom == 1.0 { View::fit() } else { placement.zoomed(1.0, pointer) });
        }
        let (scroll, pinch, source) =
            ui.input(|input| (input.smooth_scroll_delta, input.zoom_delta(), input.scroll_source()));
        // Two fingers pan, as they have the pinch for zooming.
        let is_trackpad = matches!(source, Some(MouseWheelSource::Trackpad | MouseWheelSource::Momentum));
        let factor = if is_trackpad { pinch } else { pinch * (scroll.y / SCROLL_PER_DOUBLING).exp2() };
        if factor != 1.0 {
            Some(placement.zoomed(placement.zoom * f64::from(factor), pointer))
        } else {
            (scroll != Vec2::ZERO).then(|| placement.panned(scroll))
        }
    }

    pub fn point(&mut self, ui: &Ui, desk: &mut Desk, response: &Response, placement: &Placement) {
        let selection = &desk.state.selection;
        let hovered = response.hover_pos().and_then(|pointer| placement.pixel_at(pointer));
        if hovered != selection.hovered && !response.context_menu_opened() {
            desk.send(Command::Hover(hovered));
        }
        self.click(ui, desk, response, placement);

        let selects = selection.selecting || ui.input(|input| input.modifiers.shift);
        if response.hovered() && selects {
            ui.set_cursor_icon(CursorIcon::Crosshair);
        } else if response.dragged() && self.drag.is_none() {
            ui.set_cursor_icon(CursorIcon::Grabbing);
        }
        if let Some((corner, region)) = &mut self.drag {
            if let Some(pointer) = response.interact_pointer_pos() {
                *region = Region::between(*corner, placement.nearest_pixel(pointer));
            }
            if !response.is_pointer_button_down_on() {
                if response.drag_stopped() {
                    desk.send(Command::SelectRegion(Some(*region)));
                }
                self.drag = None;
            }
        } else if selects
            && response.is_pointer_button_down_on()
            && ui.input(|input| input.pointer.button_pressed(PointerButton::Primary))
            && let Some(origin) = ui.input(|input| input.pointer.press_origin())
        {
            let corner = placement.nearest_pixel(origin);
            self.drag = Some((corner, Region::pixel(corner)));
        }
    }

    /// Double-clicks in quick succession come as triple ones.
    fn is_second_click(&self, response: &Response) -> bool {
        self.click.is_some() && (response.double_clicked() || response.triple_clicked())
    }

    /// A click pins at once, and turns the inspector's page once no second one has come. Two only zoom.
    fn click(&mut self, ui: &Ui, desk: &mut Desk, response: &Response, placement: &Placement) {
        let (now, pinned) = (ui.input(|input| input.time), desk.state.selection.pinned);
        if self.is_second_click(response) {
            desk.commands.extend(self.click.take().map(|first| Command::SetPin(first.pinned_before)));
        } else if response.clicked() {
            self.click = Some(Click { time: now, pinned_before: pinned });
            desk.send(Command::SetPin(response.interact_pointer_pos().and_then(|at| placement.pixel_at(at))));
        }
        let Some(click) = &self.click else { return };
        let wait = click.time + ui.options(|options| options.input_options.max_double_click_delay) - now;
        if wait > 0.0 {
            ui.ctx().request_repaint_after_secs(wait as f32);
        } else {
            self.click = None;
            desk.send(Command::DescribePin);
        }
    }
}
