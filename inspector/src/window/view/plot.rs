//! One series over time.

use axdr_dissect::model::{Class, Quality};
use egui::{Align, Label, Layout, RichText, Role, Ui, WidgetInfo};
use egui_plot::{Line, MarkerShape, Plot, PlotPoint, PlotResponse, PlotUi, Points};

use super::axes;
use super::theme::Palette;
use super::widgets::{choice, placeholder, progress};
use crate::store::{Axis, Dot, Series, Trace};
use crate::window::state::{Chart, Job, counted};

/// How near the pointer must be to a point, in points of the screen.
const REACH: f32 = 16.0;
/// More dots than this are too dense to mark one by one.
const MARKED: usize = 300;

/// Such as `1-0:32.7.0 voltage L1 (V)`.
pub(super) fn title(series: &Series) -> String {
    with_unit(format!("{} {}", series.address, series.name).trim_end(), series)
}

pub(super) fn with_unit(text: &str, series: &Series) -> String {
    match (series.unit, series.quality.contains(Quality::UNSCALED)) {
        ("", false) => text.into(),
        ("", true) => format!("{text} (unscaled)"),
        (unit, false) => format!("{text} ({unit})"),
        (unit, true) => format!("{text} ({unit}, unscaled)"),
    }
}

/// Returns the place in the series of a point that was clicked. `hint` says what that does.
pub(super) fn show(ui: &mut Ui, chart: &mut Chart, hint: &str) -> Option<usize> {
    ui.horizontal(|ui| header(ui, chart));
    let is_new = chart.is_new;
    let Some(trace) = chart.trace().filter(|trace| trace.extent.is_some()) else {
        match &chart.whole {
            Job::Running(task) => drop(ui.horizontal(|ui| progress(ui, "Plotting", task))),
            Job::Failed(failure) => placeholder(ui, &format!("Not plotted: {failure}")),
            _ => placeholder(
                ui,
                "There is nothing to plot: no reading is a number that fits an axis.",
            ),
        }
        return None;
    };
    let palette = Palette::of(ui);
    ui.add(Label::new(RichText::new(remarks(chart, trace)).small().weak()).truncate());

    let mut plot = Plot::new("plot").show_x(false).show_y(false).show_crosshair(false);
    // Room for half of the last label.
    plot = plot.width(ui.available_width() - 24.0);
    plot = plot.show_background(false).grid_color(palette.line).y_axis_min_width(44.0);
    plot = plot.y_grid_spacer(|grid| axes::number_marks(grid.base_step_size * 4.0, grid.bounds));
    plot = plot.y_axis_formatter(|mark, _| axes::number_label(mark));
    plot = match chart.axis {
        Axis::Order => plot
            .x_grid_spacer(|grid| {
                axes::number_marks((grid.base_step_size * 10.0).max(1.0), grid.bounds)
            })
            .x_axis_formatter(|mark, _| axes::number_label(mark)),
        _ => plot
            .x_grid_spacer(axes::time_marks)
            .x_axis_formatter(|mark, _| axes::time_label(mark, trace.dated)),
    };
    if let Some(level) = level(trace) {
        // egui_plot's own margin around a level line is lost in the rounding of a large one.
        let margin = (level.abs() * 1e-6).max(0.5);
        plot = plot.include_y(level - margin).include_y(level + margin);
    }
    let plot = if is_new { plot.reset() } else { plot };
    let shown = plot.show(ui, |plot| {
        draw(plot, chart, trace, palette);
        plot.auto_bounds().x
    });
    let name = || format!("Plot of {}", title(&chart.series));
    shown.response.widget_info(|| WidgetInfo::labeled(Role::Image, true, name()));

    let pointed =
        nearest(&shown, trace).inspect(|dot| point_at(ui, &shown, dot, &chart.series, hint));
    let clicked = pointed.filter(|_| shown.response.clicked()).map(|dot| dot.position);
    chart.is_new = false;
    chart.look_at((!shown.inner).then(|| shown.transform.bounds().range_x()));
    if let Some(position) = clicked {
        chart.selected = clicked;
        chart.grid.scroll.reveal(position);
    }
    clicked
}

/// The value of a trace that is level, as far as a plot can tell.
fn level(trace: &Trace) -> Option<f64> {
    let first = trace.dots.first()?.at[1];
    let tolerance = (first.abs() * 1e-14).max(1e-100);
    trace.dots.iter().all(|dot| (dot.at[1] - first).abs() <= tolerance).then_some(first)
}

fn header(ui: &mut Ui, chart: &mut Chart) {
    ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
        let (mut axis, series) = (chart.axis, &chart.series);
        for (value, name, placed) in [
            (Axis::Order, "In order", series.count),
            (Axis::Captured, "By capture time", series.captured),
            (Axis::Own, "By own time", series.timed),
        ] {
            if placed > 0 {
                choice(ui, &mut axis, value, name);
            }
        }
        let title = Label::new(title(series)).truncate();
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| ui.add(title));
        if axis != chart.axis {
            chart.set_axis(axis);
        }
    });
}

/// What the picture alone would not tell.
fn remarks(chart: &Chart, trace: &Trace) -> String {
    let zone = match (trace.zoned, trace.unzoned) {
        (true, false) => "Times in UTC",
        (false, true) => "Times as given, with no zone",
        (true, true) => "Times in UTC, or as given where they have no zone",
        (false, false) => "In the order of the capture",
    };
    let remarks = [
        Some(zone.to_owned()),
        trace
            .extent
            .filter(|_| trace.dated)
            .map(|(first, _)| format!("from {}", axes::date(first))),
        (chart.series.bad > 0).then(|| "× marks bad quality".into()),
        chart.series.quality.contains(Quality::UNVERIFIED).then(|| "not authenticated".into()),
        (trace.unplaced > 0).then(|| format!("{} not plotted", counted(trace.unplaced, "reading"))),
        trace.thinned.then(|| "extremes only: zoom in for every point".into()),
    ];
    remarks.into_iter().flatten().collect::<Vec<_>>().join("  ·  ")
}

fn draw(plot: &mut PlotUi<'_>, chart: &Chart, trace: &Trace, palette: &Palette) {
    let places = |keep: &dyn Fn(&Dot) -> bool| -> Vec<[f64; 2]> {
        trace.dots.iter().filter(|dot| keep(dot)).map(|dot| dot.at).collect()
    };
    // No line crosses a stretch in which the value is not known.
    let (mut marked, is_sparse) = (Vec::new(), trace.dots.len() <= MARKED);
    for run in trace.dots.split(|dot| dot.point.is_bad()) {
        let good: Vec<[f64; 2]> = run.iter().map(|dot| dot.at).collect();
        if is_sparse || good.len() == 1 {
            marked.extend(&good);
        }
        // A state holds until the next one; a slope would show values that it never had.
        let step = |pair: &[[f64; 2]]| [pair[0], [pair[1][0], pair[0][1]], pair[1]];
        let line = match chart.series.class {
            Class::Measurement => good,
            Class::State | Class::Command => good.windows(2).flat_map(step).collect(),
        };
        plot.line(Line::new("Value", line).color(palette.accent).width(1.5));
    }
    plot.points(Points::new("Value", marked).color(palette.accent).radius(2.5));
    let bad = Points::new("Bad quality", places(&|dot| dot.point.is_bad()));
    plot.points(bad.shape(MarkerShape::Cross).color(palette.error).radius(5.0));
    let selected = Points::new("Selected", places(&|dot| Some(dot.position) == chart.selected));
    plot.points(selected.filled(false).color(palette.text).radius(6.0));
}

fn place<T>(shown: &PlotResponse<T>, dot: &Dot) -> egui::Pos2 {
    shown.transform.position_from_point(&PlotPoint::from(dot.at))
}

fn nearest<'a, T>(shown: &PlotResponse<T>, trace: &'a Trace) -> Option<&'a Dot> {
    let pointer = shown.response.hover_pos()?;
    let dots = trace.dots.iter().map(|dot| (place(shown, dot).distance(pointer), dot));
    Some(dots.filter(|(distance, _)| *distance <= REACH).min_by(|a, b| a.0.total_cmp(&b.0))?.1)
}

/// Shows the exact value, which the plot's floats are not.
fn point_at<T>(ui: &Ui, shown: &PlotResponse<T>, dot: &Dot, series: &Series, hint: &str) {
    let (palette, point) = (Palette::of(ui), &dot.point);
    ui.painter().circle_stroke(place(shown, dot), 6.0, (1.5, palette.accent));
    ui.ctx().set_cursor_icon(egui::CursorIcon::PointingHand);
    let tooltip = egui::Tooltip::always_open(
        ui.ctx().clone(),
        ui.layer_id(),
        shown.response.id,
        egui::PopupAnchor::Pointer,
    );
    tooltip.gap(14.0).show(|ui| {
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
        ui.monospace(format!("{} {}", point.text(), series.unit));
        if !point.quality().is_empty() {
            let colour = if point.is_bad() { palette.error } else { palette.warning };
            ui.colored_label(colour, point.quality().to_string());
        }
        for (name, time) in [("Own time", point.time), ("Captured", point.captured)] {
            time.into_iter().for_each(|time| drop(ui.label(format!("{name} {time}"))));
        }
        ui.weak(format!("Message {}. {hint}.", point.message));
    });
}
