//! A table of text with resizable columns, for any number of rows.

use std::borrow::Cow;

use egui::text::LayoutJob;
use egui::{
    Color32, CursorIcon, Key, Rangef, Rect, Response, Role, Sense, TextFormat, Ui, WidgetInfo,
};

use super::{Rows, paint_line, shortened};
use crate::window::state::{Grid, Width};
use crate::window::view::theme::{BODY, MONO, Palette, ROW_HEIGHT};

const PADDING: f32 = 8.0;
const HEADER_HEIGHT: f32 = ROW_HEIGHT + 3.0;
/// A column grows to fit its cells up to this width; the user can drag it wider.
const WIDEST_FIT: f32 = 340.0;
/// The last column is squeezed to this width before the table scrolls sideways.
const NARROWEST_LAST: f32 = 180.0;

pub(crate) struct Column<'a> {
    title: Cow<'a, str>,
    right: bool,
    widest: f32,
}

impl<'a> Column<'a> {
    pub(crate) fn text(title: impl Into<Cow<'a, str>>) -> Self {
        Self { title: title.into(), right: false, widest: WIDEST_FIT }
    }

    pub(crate) fn number(title: impl Into<Cow<'a, str>>) -> Self {
        Self { right: true, ..Self::text(title) }
    }

    /// Limits how far the column grows by itself, so that those after it stay in view.
    pub(crate) fn at_most(self, widest: f32) -> Self {
        Self { widest: widest.floor().min(WIDEST_FIT), ..self }
    }
}

#[derive(Clone, Default)]
pub(crate) struct Cell {
    /// Each with its colour, or `None` for that of plain text.
    runs: Vec<(String, Option<Color32>)>,
    mono: bool,
    depth: usize,
}

impl Cell {
    pub(crate) fn new(text: impl ToString) -> Self {
        Self { runs: vec![(text.to_string(), None)], ..Self::default() }
    }

    /// Empty for `None`.
    pub(crate) fn optional(text: Option<impl ToString>) -> Self {
        text.map(Self::new).unwrap_or_default()
    }

    /// Texts of several colours, with a space between them.
    pub(crate) fn runs(runs: impl Iterator<Item = (String, Color32)>) -> Self {
        let runs = runs.filter(|(text, _)| !text.is_empty());
        Self { runs: runs.map(|(text, colour)| (text, Some(colour))).collect(), ..Self::default() }
    }

    pub(crate) fn colour(mut self, colour: Color32) -> Self {
        self.runs.iter_mut().for_each(|run| run.1 = Some(colour));
        self
    }

    pub(crate) fn mono(self) -> Self {
        Self { mono: true, ..self }
    }

    pub(crate) fn indent(self, depth: usize) -> Self {
        Self { depth, ..self }
    }

    fn text(&self) -> String {
        self.runs.iter().map(|(text, _)| &**text).collect::<Vec<_>>().join(" ")
    }

    /// Widens the column if the text does not fit, and returns whether it was cut.
    fn paint(&self, ui: &Ui, place: Rect, right: bool, width: &mut Width) -> bool {
        let (mut job, plain) = (LayoutJob::default(), Palette::of(ui).text);
        for (text, colour) in &self.runs {
            let format =
                TextFormat::simple(if self.mono { MONO } else { BODY }, colour.unwrap_or(plain));
            if !job.text.is_empty() {
                job.append(" ", 0.0, format.clone());
            }
            job.append(shortened(text), 0.0, format);
        }
        let indent = self.depth.min(16) as f32 * 12.0;
        if width.fitted < WIDEST_FIT {
            let needed = ui.painter().layout_job(job.clone()).size().x.ceil() + 2.0 * PADDING + 2.0;
            width.fitted = width.fitted.max((indent + needed).min(WIDEST_FIT));
        }
        let place = place.shrink2(egui::vec2(PADDING, 0.0));
        paint_line(ui, place.with_min_x(place.left() + indent), job, right)
    }
}

#[derive(Default)]
pub(crate) struct Row {
    pub(crate) cells: Vec<Cell>,
    pub(crate) tint: Option<Color32>,
}

impl Row {
    fn joined(&self, separator: &str) -> String {
        self.cells.iter().map(Cell::text).collect::<Vec<_>>().join(separator)
    }
}

/// The last column takes the room that the others leave.
pub(crate) struct Table<'a> {
    pub(crate) name: &'a str,
    pub(crate) columns: &'a [Column<'a>],
    pub(crate) count: usize,
    pub(crate) selected: Option<usize>,
}

/// What the user did to a table.
pub(crate) struct Outcome {
    pub(crate) response: Response,
    /// The row that was clicked or stepped to.
    pub(crate) picked: Option<usize>,
    /// The row that was double-clicked or entered.
    pub(crate) opened: Option<usize>,
    /// The column whose title was clicked.
    pub(crate) column: Option<usize>,
}

impl Outcome {
    /// Gives the table the keyboard when nothing else has it.
    pub(crate) fn take_idle_keyboard(&self) {
        let context = &self.response.ctx;
        let is_idle = context.memory(|it| it.focused().is_none() && it.top_modal_layer().is_none());
        if is_idle && !context.any_popup_open() {
            self.response.request_focus();
        }
    }
}

impl Table<'_> {
    pub(crate) fn show(
        &self,
        ui: &mut Ui,
        grid: &mut Grid,
        row: impl FnMut(usize) -> Row,
    ) -> Outcome {
        grid.widths.resize(self.columns.len(), Width::default());
        let room = ui.available_width();
        let area = egui::ScrollArea::horizontal().id_salt(self.name).auto_shrink(false);
        let shown = area.show(ui, |ui| {
            let spans = spans(ui.cursor().left(), room, self.columns, &grid.widths);
            let width = spans.last().map_or(room, |last| last.max - ui.cursor().left());
            ui.spacing_mut().item_spacing.y = 0.0;
            let (_, header) = ui.allocate_space(egui::vec2(width, HEADER_HEIGHT));
            ui.set_width(width);
            let before: f32 = grid.widths.iter().map(|width| width.fitted).sum();
            let mut outcome = self.body(ui, &spans, grid, row);
            outcome.column = self.header(ui, header, &spans, &mut grid.widths);
            if grid.widths.iter().map(|width| width.fitted).sum::<f32>() > before {
                ui.ctx().request_discard("a column grew to fit");
                ui.ctx().request_repaint();
            }
            outcome
        });
        shown.inner
    }

    fn header(&self, ui: &Ui, rect: Rect, spans: &[Rangef], widths: &mut [Width]) -> Option<usize> {
        let (palette, mut clicked) = (Palette::of(ui), None);
        ui.painter().rect_filled(rect, 0, palette.chrome);
        ui.painter().hline(rect.x_range(), rect.bottom() - 0.5, (1.0, palette.line));
        let id = ui.make_persistent_id((self.name, "header"));
        for (number, span) in in_view(ui, spans) {
            let (column, place) =
                (&self.columns[number], Rect::from_x_y_ranges(span, rect.y_range()));
            let title =
                ui.interact(place.shrink2(egui::vec2(4.0, 0.0)), id.with(number), Sense::CLICK);
            title.widget_info(|| WidgetInfo::labeled(Role::ColumnHeader, true, &column.title));
            clicked = clicked.or(title.clicked().then_some(number));
            let width = &mut widths[number];
            if Cell::new(&column.title).colour(palette.weak).paint(ui, place, column.right, width) {
                title.on_hover_text(&*column.title);
            }
            if number + 1 == spans.len() {
                break;
            }
            let edge = Rect::from_x_y_ranges(Rangef::point(span.max).expand(4.0), rect.y_range());
            let edge = ui.interact(edge, id.with((number, "edge")), Sense::CLICK | Sense::DRAG);
            let name = || format!("Width of {}", column.title);
            edge.widget_info(|| WidgetInfo::labeled(Role::Splitter, true, name()));
            if edge.double_clicked() {
                width.dragged = None;
            } else if let Some(pointer) = edge.interact_pointer_pos().filter(|_| edge.dragged()) {
                width.dragged = Some((pointer.x - span.min).max(3.0 * PADDING));
            }
            let is_held = edge.on_hover_and_drag_cursor(CursorIcon::ResizeColumn).hovered();
            let colour = if is_held { palette.accent } else { palette.line };
            ui.painter().vline(span.max, rect.y_range().shrink(4.0), (1.0, colour));
        }
        clicked
    }

    fn body(
        &self,
        ui: &mut Ui,
        spans: &[Rangef],
        grid: &mut Grid,
        mut row: impl FnMut(usize) -> Row,
    ) -> Outcome {
        let (rows, palette) = (Rows::new(ui, self.name, self.count), Palette::of(ui));
        let mut picked = rows.stepped(self.selected);
        let mut opened = self.selected.filter(|_| rows.pressed(Key::Enter));
        let selected = picked.inspect(|row| grid.scroll.reveal(*row)).or(self.selected);
        if let Some(selected) = selected.filter(|_| rows.copy_asked()) {
            ui.ctx().copy_text(row(selected).joined("\t"));
        }
        rows.show(ui, &mut grid.scroll, |ui, number, place, id| {
            let row = row(number);
            let stripe = (number % 2 == 1).then_some(palette.stripe);
            if let Some(fill) = row.tint.map(|tint| palette.wash(tint)).or(stripe) {
                ui.painter().rect_filled(place, 0, fill);
            }
            let is_selected = selected == Some(number);
            let response = rows.row(ui, place, id, is_selected);
            response.widget_info(|| {
                WidgetInfo::selected(Role::Row, true, is_selected, row.joined(" | "))
            });
            picked =
                picked.or((response.clicked() || response.secondary_clicked()).then_some(number));
            opened = opened.or(response.double_clicked().then_some(number));
            for (column, span) in in_view(ui, spans) {
                let Some(cell) = row.cells.get(column).filter(|cell| !cell.runs.is_empty()) else {
                    continue;
                };
                let place = Rect::from_x_y_ranges(span, place.y_range());
                let is_cut =
                    cell.paint(ui, place, self.columns[column].right, &mut grid.widths[column]);
                if is_cut && response.hover_pos().is_some_and(|pointer| place.contains(pointer)) {
                    response.clone().on_hover_text_at_pointer(shortened(&cell.text()));
                }
            }
        });
        Outcome { response: rows.response, picked, opened, column: None }
    }
}

/// Where each column lies.
fn spans(left: f32, room: f32, columns: &[Column<'_>], widths: &[Width]) -> Vec<Rangef> {
    let mut from = left;
    let span = |(number, width): (usize, &Width)| {
        let fitted = width.fitted.min(columns[number].widest);
        let width = match number + 1 == widths.len() {
            true => (left + room - from).max(fitted.min(NARROWEST_LAST)),
            false => width.dragged.unwrap_or(fitted.max(4.0 * PADDING)),
        };
        from += width;
        Rangef::new(from - width, from)
    };
    widths.iter().enumerate().map(span).collect()
}

fn in_view<'a>(ui: &Ui, spans: &'a [Rangef]) -> impl Iterator<Item = (usize, Rangef)> + use<'a> {
    let view = ui.clip_rect().x_range();
    spans.iter().copied().enumerate().filter(move |(_, span)| span.intersects(view))
}
