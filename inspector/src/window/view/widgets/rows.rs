//! Any number of rows of one height, of which only those in view are drawn.

use egui::{
    EventFilter, Id, Key, Rect, Response, Role, Sense, Ui, UiBuilder, WidgetInfo, pos2, vec2,
};

use crate::window::state::Scroll;
use crate::window::view::theme::{Palette, ROW_HEIGHT};

const BAR_WIDTH: f32 = 11.0;

/// The pane takes the keyboard as a whole; its rows take only clicks.
pub(crate) struct Rows {
    pub(crate) response: Response,
    count: usize,
    page: f64,
}

impl Rows {
    /// Takes all the room that is left.
    pub(crate) fn new(ui: &mut Ui, name: &str, count: usize) -> Self {
        let rect = ui.available_rect_before_wrap().intersect(ui.clip_rect());
        let response = ui.interact(rect, ui.make_persistent_id(name), Sense::click());
        ui.advance_cursor_after_rect(rect);
        response.widget_info(|| WidgetInfo::labeled(Role::List, true, name));
        let arrows =
            EventFilter { horizontal_arrows: true, vertical_arrows: true, ..Default::default() };
        ui.memory_mut(|memory| memory.set_focus_lock_filter(response.id, arrows));
        // That filter holds only from the second frame with the keyboard, and an idle window has none.
        if response.has_focus() && !ui.input(|input| input.key_pressed(Key::Tab)) {
            ui.memory_mut(|memory| memory.move_focus(egui::FocusDirection::None));
        }
        if response.container_clicked() || response.container_secondary_clicked() {
            response.request_focus();
        }
        Self { response, count, page: f64::from(rect.height() / ROW_HEIGHT).max(1.0) }
    }

    pub(crate) fn id(&self) -> Id {
        self.response.id
    }

    /// Whether the pane has the keyboard and this key was pressed, with no modifier.
    pub(crate) fn pressed(&self, key: Key) -> bool {
        self.presses(key) > 0
    }

    fn presses(&self, key: Key) -> usize {
        let count = |input: &egui::InputState| match input.modifiers.is_none() {
            true => input.num_presses(key),
            false => 0,
        };
        if self.response.has_focus() { self.response.ctx.input(count) } else { 0 }
    }

    /// Whether the pane has the keyboard and the user asked to copy.
    pub(crate) fn copy_asked(&self) -> bool {
        let asked = |input: &egui::InputState| input.events.contains(&egui::Event::Copy);
        self.response.has_focus() && self.response.ctx.input(asked)
    }

    /// The row that the arrow, page, Home and End keys lead to.
    pub(crate) fn stepped(&self, from: Option<usize>) -> Option<usize> {
        let (last, page) = (self.count.checked_sub(1)?, self.page as usize);
        let far = |step, leap, end| {
            self.presses(step) + self.presses(leap) * page + self.presses(end) * self.count
        };
        let down = far(Key::ArrowDown, Key::PageDown, Key::End);
        let up = far(Key::ArrowUp, Key::PageUp, Key::Home);
        let reached = from.map_or(down.saturating_sub(1), |from| (from + down).saturating_sub(up));
        (down + up > 0).then_some(reached.min(last))
    }

    /// Calls `row` with each row in view: its number, its place, and an id for that place.
    pub(crate) fn show(
        &self,
        ui: &mut Ui,
        scroll: &mut Scroll,
        mut row: impl FnMut(&mut Ui, usize, Rect, Id),
    ) {
        let mut rect = self.response.rect;
        if self.response.container_contains_pointer() {
            let wheel = ui.input_mut(|input| std::mem::take(&mut input.smooth_scroll_delta.y));
            scroll.top -= f64::from(wheel / ROW_HEIGHT);
        }
        scroll.settle(self.count, self.page);
        if self.count as f64 > self.page {
            rect.max.x -= BAR_WIDTH;
            self.scroll_bar(ui, scroll, self.response.rect.with_min_x(rect.right()));
        }
        let mut inner = ui.new_child(UiBuilder::new().max_rect(rect));
        inner.shrink_clip_rect(rect);
        ui.ctx().allow_widget_id_changes_in(rect.expand(ROW_HEIGHT));
        let in_view =
            scroll.top as usize..((scroll.top + self.page).ceil() as usize).min(self.count);
        for (slot, number) in in_view.enumerate() {
            let top = rect.top() + ((number as f64 - scroll.top) as f32 * ROW_HEIGHT).round();
            let place = Rect::from_min_size(pos2(rect.left(), top), vec2(rect.width(), ROW_HEIGHT));
            row(&mut inner, number, place, self.id().with(slot));
        }
    }

    fn scroll_bar(&self, ui: &Ui, scroll: &mut Scroll, track: Rect) {
        let id = self.id().with("scroll bar");
        let response = ui.interact(track, id, Sense::CLICK | Sense::DRAG);
        response.widget_info(|| WidgetInfo::labeled(Role::ScrollBar, true, "Scroll bar"));
        let length = (track.height() * (self.page / self.count as f64) as f32).max(24.0);
        let (travel, hidden) = ((track.height() - length).max(1.0), self.count as f64 - self.page);
        let start = |scroll: &Scroll| track.top() + travel * (scroll.top / hidden) as f32;
        match response.interact_pointer_pos() {
            Some(pointer) => {
                // The thumb is held where it was caught, or else jumps under the pointer.
                let caught =
                    Some(pointer.y - start(scroll)).filter(|at| (0.0..=length).contains(at));
                let grip =
                    ui.data_mut(|data| *data.get_temp_mut_or(id, caught.unwrap_or(length / 2.0)));
                if caught != Some(grip) {
                    let share = ((pointer.y - grip - track.top()) / travel).clamp(0.0, 1.0);
                    scroll.top = f64::from(share) * hidden;
                }
            }
            None => ui.data_mut(|data| data.remove::<f32>(id)),
        }
        let palette = Palette::of(ui);
        let strength = if response.hovered() || response.dragged() { 0.8 } else { 0.4 };
        let thumb = Rect::from_min_size(pos2(track.left(), start(scroll)), vec2(BAR_WIDTH, length));
        ui.painter().rect_filled(thumb.shrink(2.5), 3, palette.weak.gamma_multiply(strength));
    }

    /// Makes a row clickable, and paints what shows that it is selected or pointed at.
    pub(crate) fn row(&self, ui: &Ui, place: Rect, id: Id, selected: bool) -> Response {
        let (response, palette) = (ui.interact(place, id, Sense::CLICK), Palette::of(ui));
        if selected {
            ui.painter().rect_filled(place, 0, palette.selection);
            if self.response.has_focus() {
                ui.painter().rect_filled(place.with_max_x(place.left() + 3.0), 0, palette.accent);
            }
        } else if response.hovered() {
            ui.painter().rect_filled(place, 0, palette.selection.gamma_multiply(0.35));
        }
        response
    }
}
