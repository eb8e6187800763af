//! Draws the sheet. All measures are in pixels.

use std::ops::Range;

use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use super::canvas::{Area, Drawn, HEADING, INK, LEFT, LINE, RIGHT, WIDTH, text};
use super::draw_above;
use super::sheet::{COLUMNS, Panel, Sheet};
use crate::trial::Event;

const TITLE: i32 = 36;
const MOST_EVENT_LANES: usize = 12;
const PANEL: i32 = 190;
const AXIS: i32 = 22;
const LONGEST_LABEL: usize = 24;
/// The width of an average letter; an SVG's fonts are the viewer's, so it can only be a guess.
const LETTER: i32 = 7;

const GRID: RGBColor = RGBColor(228, 228, 228);
const SEEN: RGBColor = RGBColor(190, 215, 235);
const GAP: RGBColor = RGBColor(200, 40, 30);
const SCATTERED: RGBColor = RGBColor(245, 175, 110);
const EVENT: RGBColor = RGBColor(120, 120, 120);
/// These stay distinct with the common kinds of colour blindness.
const CURVES: [RGBColor; 7] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    RGBColor(0, 0, 0),
];

pub(super) fn svg(sheet: &Sheet) -> Drawn<String> {
    let layout = &sheet.layout;
    let time = drawable(layout.frame_time(0)..layout.frame_time(layout.frames));
    let marks = event_marks(sheet, &time);
    let lanes = marks.iter().filter_map(|mark| mark.lane).max().map_or(0, |last| last + 1);
    let panels_top = TITLE + lanes * LINE;
    let bars_top = panels_top + sheet.panels.len() as i32 * PANEL;
    let bottom = bars_top
        + if sheet.bars.is_empty() { 0 } else { HEADING + sheet.bars.len() as i32 * LINE + AXIS };
    let above_top = bottom + HEADING;
    let above_height = sheet.from_above.as_ref().map_or(0, draw_above::height);

    let mut svg = String::new();
    {
        let root =
            SVGBackend::with_string(&mut svg, (WIDTH as u32, (above_top + above_height) as u32))
                .into_drawing_area();
        let band = |top: i32, height: i32| root.clone().shrink((0, top), (WIDTH, height));
        root.fill(&WHITE)?;
        let numbers = layout.frame_numbers();
        let title = format!(
            "{}: frames {} to {} at {} Hz",
            sheet.title,
            numbers.start(),
            numbers.end(),
            layout.rate
        );
        text(&root, &title, (LEFT, TITLE / 2), 19, HPos::Left, INK)?;
        for (panel, top) in sheet.panels.iter().zip((panels_top..).step_by(PANEL as usize)) {
            draw_panel(&band(top, PANEL), panel, &time)?;
        }
        if !sheet.bars.is_empty() {
            draw_bars(&band(bars_top, bottom - bars_top), sheet, &time)?;
        }
        let panels = (panels_top..bars_top)
            .step_by(PANEL as usize)
            .map(|top| top + HEADING..top + PANEL - AXIS);
        let grids: Vec<_> = panels
            .chain((bottom > bars_top).then_some(bars_top + HEADING..bottom - AXIS))
            .collect();
        draw_events(&root, &marks, panels_top, &grids)?;
        text(
            &root,
            "Time (s)",
            (LEFT + COLUMNS as i32 / 2, bottom + HEADING / 3),
            15,
            HPos::Center,
            INK,
        )?;
        if let Some(view) = &sheet.from_above {
            draw_above::draw(&band(above_top, above_height), view)?;
        }
        root.present()?;
    }
    Ok(svg)
}

/// Labels often differ only at one end, so a long one loses its middle.
fn shortened(label: &str) -> String {
    let letters: Vec<_> = label.chars().collect();
    match letters.len().checked_sub(LONGEST_LABEL) {
        Some(excess @ 1..) => letters[..LONGEST_LABEL / 3]
            .iter()
            .chain(&['…'])
            .chain(&letters[LONGEST_LABEL / 3 + excess + 1..])
            .collect(),
        _ => label.into(),
    }
}

/// Widens a range whose ends are nearly equal, so that its ticks differ.
fn drawable(range: Range<f64>) -> Range<f64> {
    let least_width = 1e-6 * range.start.abs().max(range.end.abs()).max(1e-6);
    range.start..range.end.max(range.start + least_width)
}

/// The label of a tick on an axis with this `range`. The ticks are sums of floats, so the one at
/// zero may come out as 1e-17, and is then rounded.
fn tick(value: f64, range: &Range<f64>) -> String {
    let value = if value.abs() < 1e-9 * (range.end - range.start) { 0.0 } else { value as f32 };
    if value == 0.0 || (1e-4..1e7).contains(&value.abs()) {
        value.to_string()
    } else {
        format!("{value:.2e}")
    }
}

type Chart<'a, 'b> = ChartContext<
    'a,
    SVGBackend<'b>,
    Cartesian2d<plotters::coord::types::RangedCoordf64, plotters::coord::types::RangedCoordf64>,
>;

/// A titled grid on the shared time axis.
fn chart<'a, 'b>(
    area: &'a Area<'b>,
    title: &str,
    time: &Range<f64>,
    values: Option<Range<f64>>,
) -> Drawn<Chart<'a, 'b>> {
    text(area, title, (LEFT, HEADING / 2), 15, HPos::Left, INK)?;
    let mut chart = ChartBuilder::on(area)
        .margin_top(HEADING)
        .margin_right(RIGHT)
        .x_label_area_size(AXIS)
        .y_label_area_size(LEFT)
        .build_cartesian_2d(time.clone(), values.clone().unwrap_or(0.0..1.0))?;
    let time_tick = |seconds: &f64| tick(*seconds, time);
    let value_tick = |value: &f64| tick(*value, values.as_ref().unwrap_or(time));
    let mut mesh = chart.configure_mesh();
    if values.is_none() {
        mesh.disable_y_mesh().disable_y_axis();
    }
    mesh.max_light_lines(0)
        .bold_line_style(GRID)
        .y_labels(6)
        .x_label_formatter(&time_tick)
        .y_label_formatter(&value_tick)
        .label_style(("sans-serif", 13))
        .draw()?;
    Ok(chart)
}

fn draw_panel(area: &Area<'_>, panel: &Panel, time: &Range<f64>) -> Drawn {
    let strokes: Vec<_> = panel.curves.iter().map(|curve| curve.strokes()).collect();
    let values = || strokes.iter().flatten().flatten().map(|&(_, value)| value);
    let least = values().reduce(f64::min).unwrap_or(0.0);
    let most = values().reduce(f64::max).unwrap_or(0.0);
    let margin = if most > least { 0.05 * (most - least) } else { 1.0 };
    let mut chart = chart(area, &panel.title, time, Some(drawable(least - margin..most + margin)))?;
    let per_column = ((PANEL - HEADING - AXIS) / LINE) as usize;
    for (index, (curve, strokes)) in panel.curves.iter().zip(strokes).enumerate() {
        let colour = CURVES[index % CURVES.len()];
        for stroke in strokes {
            match stroke[..] {
                [lone] => chart.draw_series([Circle::new(lone, 1, colour.filled())])?,
                _ => chart.draw_series([PathElement::new(stroke, colour.stroke_width(1))])?,
            };
        }
        // A second column of the legend has room only for numbers.
        let name = if panel.curves.len() > per_column {
            curve.name.trim_start_matches("plate ")
        } else {
            &curve.name
        };
        let at = (
            WIDTH - RIGHT + 8 + 26 * (index / per_column) as i32,
            HEADING + LINE / 2 + LINE * (index % per_column) as i32,
        );
        text(area, name, at, 14, HPos::Left, colour)?;
    }
    Ok(())
}

fn draw_bars(area: &Area<'_>, sheet: &Sheet, time: &Range<f64>) -> Drawn {
    chart(area, "Markers, with gaps in red and stretches of scattered gaps in orange", time, None)?;
    for ((bar, gaps), top) in
        sheet.bars.iter().zip(sheet.gaps()).zip((HEADING..).step_by(LINE as usize))
    {
        let span = |columns: Range<usize>, colour: RGBColor| {
            let left = LEFT + columns.start as i32;
            let right = LEFT + columns.end.max(columns.start + 2) as i32;
            area.draw(&Rectangle::new([(left, top + 2), (right, top + LINE - 2)], colour.filled()))
        };
        span(0..COLUMNS, SEEN)?;
        for gap in gaps {
            let colour = if bar.is_scattered(&gap, sheet.layout.frames) { SCATTERED } else { GAP };
            span(gap, colour)?;
        }
        text(area, &shortened(&bar.label), (LEFT - 6, top + LINE / 2), 13, HPos::Right, INK)?;
        let seen = bar.percent_seen(sheet.layout.frames);
        text(
            area,
            &format!("{seen}%"),
            (WIDTH - RIGHT + 44, top + LINE / 2),
            13,
            HPos::Right,
            if seen < 100 { GAP } else { EVENT },
        )?;
    }
    Ok(())
}

struct EventMark {
    x: i32,
    label: String,
    /// Near the right edge a label stands to the left of its line.
    is_flipped: bool,
    /// `None` if no lane has room for the label.
    lane: Option<i32>,
}

/// Places the events' labels. Each gets the first lane, or line of text, in which it covers no
/// other.
fn event_marks(sheet: &Sheet, time: &Range<f64>) -> Vec<EventMark> {
    let mut free_from = [i32::MIN; MOST_EVENT_LANES];
    let mark = |event: &Event| {
        let share = (event.time() - time.start) / (time.end - time.start);
        let x = LEFT + (share.clamp(0.0, 1.0) * COLUMNS as f64) as i32;
        let label = shortened(format!("{} {}", event.context(), event.label()).trim());
        let width = 8 + LETTER * label.chars().count() as i32;
        let is_flipped = x + width > WIDTH;
        let left = if is_flipped { x - width } else { x };
        let lane = free_from.iter().position(|&free| free <= left);
        if let Some(lane) = lane {
            free_from[lane] = left + width;
        }
        EventMark { x, label, is_flipped, lane: lane.map(|lane| lane as i32) }
    };
    sheet.events.iter().map(mark).collect()
}

fn draw_events(
    root: &Area<'_>,
    marks: &[EventMark],
    lanes_end: i32,
    grids: &[Range<i32>],
) -> Drawn {
    let mut last_line = None;
    for &EventMark { x, ref label, is_flipped, lane } in marks {
        if let Some(top) = lane.map(|lane| TITLE + lane * LINE) {
            let (anchor, at) = if is_flipped { (HPos::Right, x - 3) } else { (HPos::Left, x + 3) };
            text(root, label, (at, top + LINE / 2), 13, anchor, INK)?;
            // A longer line would strike through the labels of the lanes below.
            root.draw(&PathElement::new([(x, top), (x, top + LINE)], EVENT))?;
        }
        if last_line.replace(x) != Some(x) {
            for Range { start, end } in std::iter::once(&(lanes_end..lanes_end + 4)).chain(grids) {
                root.draw(&PathElement::new([(x, *start), (x, *end)], EVENT.mix(0.6)))?;
            }
        }
    }
    Ok(())
}
