//! Draws the view from above, and below it the list of its contacts.

use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use super::above::{FloorPoint, Footprint, ViewFromAbove};
use super::canvas::{Area, Drawn, HEADING, INK, LEFT, LINE, text};
use super::sheet::COLUMNS;
use crate::text::counted;

type Pixel = (i32, i32);

/// The floor's greatest height in pixels.
const TALLEST: f64 = 340.0;
/// The metres of floor that are shown around the plates: enough for a foot beside one.
const MARGIN: f64 = 0.25;
/// The length of the scale bar in metres.
const SCALE_BAR: f64 = 0.2;
/// The metres from a centre of pressure to just outside its shoe.
const SHOE_CLEARANCE: f64 = 0.07;
const LIST_LINE: i32 = LINE + 3;
/// The outline of one side of a shoe. Each point is given as its distance along the axis from the
/// heel marker to the toe marker, and its distance from that axis. The unit is the distance between
/// the two markers.
const SHOE_SIDE: [FloorPoint; 8] = [
    [0.03, 0.0],
    [0.06, 0.1],
    [0.16, 0.15],
    [0.45, 0.16],
    [0.85, 0.23],
    [1.05, 0.22],
    [1.23, 0.13],
    [1.3, 0.0],
];

const FLOOR: RGBColor = RGBColor(248, 248, 248);
const PLATE: RGBColor = RGBColor(222, 229, 236);
const PLATE_EDGE: RGBColor = RGBColor(110, 120, 135);
const CLEAN: RGBColor = RGBColor(0, 114, 178);
const FLAWED: RGBColor = RGBColor(213, 60, 0);
const NOT_CHECKED: RGBColor = RGBColor(105, 105, 105);

/// The part of the floor that is shown, at one scale in both directions.
struct Floor {
    top_left: FloorPoint,
    pixels_per_metre: f64,
    height: i32,
}

impl Floor {
    fn of(view: &ViewFromAbove) -> Self {
        let range = |axis: usize| {
            let along = view
                .plates
                .iter()
                .flat_map(|(_, corners)| corners)
                .map(|floor_point| floor_point[axis]);
            [
                along.clone().fold(f64::MAX, f64::min) - MARGIN,
                along.fold(f64::MIN, f64::max) + MARGIN,
            ]
        };
        let [left, right] = range(0);
        let [bottom, top] = range(1);
        let pixels_per_metre = (COLUMNS as f64 / (right - left)).min(TALLEST / (top - bottom));
        Self {
            top_left: [(left + right - COLUMNS as f64 / pixels_per_metre) / 2.0, top],
            pixels_per_metre,
            height: (((top - bottom) * pixels_per_metre) as i32).clamp(2 * LINE, TALLEST as i32),
        }
    }

    /// A point outside the shown part of the floor is drawn on its border.
    fn pixel(&self, [right, up]: FloorPoint) -> Pixel {
        let x = ((right - self.top_left[0]) * self.pixels_per_metre).round() as i32;
        let y = ((self.top_left[1] - up) * self.pixels_per_metre).round() as i32;
        (LEFT + x.clamp(0, COLUMNS as i32), HEADING + y.clamp(0, self.height))
    }

    fn pixels(&self, points: &[FloorPoint]) -> Vec<Pixel> {
        points.iter().map(|&floor_point| self.pixel(floor_point)).collect()
    }
}

/// The places that labels have taken. On a treadmill, many labels would otherwise cover each other.
#[derive(Default)]
struct LabelPlaces(Vec<Pixel>);

impl LabelPlaces {
    /// The first free place from `wanted` on, in steps of `step`.
    fn place(&mut self, wanted: Pixel, step: Pixel) -> Pixel {
        let (mut x, mut y) = wanted;
        while self.0.iter().any(|taken| (taken.0 - x).abs() < LINE && (taken.1 - y).abs() < LINE) {
            x += step.0;
            y += step.1;
        }
        self.0.push((x, y));
        (x, y)
    }
}

pub(super) fn height(view: &ViewFromAbove) -> i32 {
    let lines = view.footprints.len() + usize::from(last_line(view).is_some());
    HEADING + Floor::of(view).height + (lines as i32 + 1) * LIST_LINE
}

fn last_line(view: &ViewFromAbove) -> Option<String> {
    match view.left_out {
        0 => view.footprints.is_empty().then(|| "No plate is loaded.".into()),
        more => Some(format!("Choose fewer frames to see the {}.", counted(more, "other contact"))),
    }
}

pub(super) fn draw(area: &Area<'_>, view: &ViewFromAbove) -> Drawn {
    let floor = Floor::of(view);
    let bottom = HEADING + floor.height;
    let title = "From above: the plates, each foot with its markers, and in black its centre of \
                 pressure, which starts at the dot";
    text(area, title, (LEFT, HEADING / 2), 15, HPos::Left, INK)?;
    area.draw(&Rectangle::new([(LEFT, HEADING), (LEFT + COLUMNS as i32, bottom)], FLOOR.filled()))?;
    draw_directions(area, view, &floor)?;

    let mut labels = LabelPlaces::default();
    for (_, corners) in &view.plates {
        area.draw(&Polygon::new(floor.pixels(corners), PLATE.filled()))?;
    }
    for (number, corners) in &view.plates {
        let corners = floor.pixels(corners);
        let (x, y) = corners.iter().copied().min_by_key(|(x, y)| x + y).unwrap_or_default();
        draw_outline(area, corners, PLATE_EDGE)?;
        let place = labels.place((x + 11, y + 11), (0, 2));
        text(area, &number.to_string(), place, 16, HPos::Center, INK)?;
    }

    for footprint in &view.footprints {
        draw_footprint(area, footprint, &floor)?;
    }

    // The letters come last, so that no footprint hides one.
    let mut y = bottom + LIST_LINE;
    for (footprint, letter) in view.footprints.iter().zip('A'..='Z') {
        let colour = colour_of(footprint);
        if let Some(wanted) = letter_place(footprint, &floor) {
            text(
                area,
                &letter.to_string(),
                labels.place(wanted, (2, 0)),
                16,
                HPos::Center,
                colour,
            )?;
        }
        let line = match footprint.contact.why_not_checked() {
            Some(reason) => format!("{letter}: {} ({reason})", footprint.contact),
            None => format!("{letter}: {}", footprint.contact),
        };
        text(area, &line, (LEFT, y), 15, HPos::Left, colour)?;
        y += LIST_LINE;
    }
    match last_line(view) {
        Some(line) => text(area, &line, (LEFT, y), 15, HPos::Left, INK),
        None => Ok(()),
    }
}

/// The lab's axes and a scale bar, in the left margin.
fn draw_directions(area: &Area<'_>, view: &ViewFromAbove, floor: &Floor) -> Drawn {
    let [right, up] = view.axes;
    let x = LEFT - 10;
    let y = HEADING + LINE / 2;
    text(area, &format!("{right} to the right"), (x, y), 13, HPos::Right, INK)?;
    text(area, &format!("{up} to the top"), (x, y + LINE), 13, HPos::Right, INK)?;
    let bar = ((SCALE_BAR * floor.pixels_per_metre) as i32).min(x);
    area.draw(&PathElement::new(
        [(x - bar, y + 5 * LINE / 2), (x, y + 5 * LINE / 2)],
        INK.stroke_width(2),
    ))?;
    text(area, &format!("{SCALE_BAR} m"), (x, y + 13 * LINE / 4), 13, HPos::Right, INK)
}

fn colour_of(footprint: &Footprint) -> RGBColor {
    match footprint.contact.is_clean() {
        Some(true) => CLEAN,
        Some(false) => FLAWED,
        None => NOT_CHECKED,
    }
}

/// The place for a footprint's letter: beside the foot, on the side that faces away from the middle
/// of the floor, where the other foot is least likely to be.
fn letter_place(footprint: &Footprint, floor: &Floor) -> Option<Pixel> {
    let (mut x, mut y) = floor.pixel(*footprint.path.get(footprint.path.len() / 2)?);
    let distance = (SHOE_CLEARANCE * floor.pixels_per_metre).min(TALLEST) as i32 + LINE;
    let points_up_or_down = footprint
        .heel_and_toe
        .is_some_and(|[heel, toe]| (toe[1] - heel[1]).abs() > (toe[0] - heel[0]).abs());
    if points_up_or_down {
        x += if x <= LEFT + COLUMNS as i32 / 2 { -distance } else { distance };
    } else {
        y += if y <= HEADING + floor.height / 2 { -distance } else { distance };
    }
    Some((x, y.clamp(HEADING + LINE / 2, HEADING + floor.height - LINE / 2)))
}

fn draw_footprint(area: &Area<'_>, footprint: &Footprint, floor: &Floor) -> Drawn {
    let colour = colour_of(footprint);
    if let Some([heel, toe]) = footprint.heel_and_toe {
        let outline = floor.pixels(&shoe(heel, toe));
        area.draw(&Polygon::new(outline.clone(), colour.mix(0.15).filled()))?;
        draw_outline(area, outline, colour)?;
    }
    for marker in floor.pixels(&footprint.markers) {
        area.draw(&Circle::new(marker, 3, colour))?;
    }
    let mut path = floor.pixels(&footprint.path);
    path.dedup();
    if let Some(&start) = path.first() {
        area.draw(&Circle::new(start, 2, BLACK.filled()))?;
        area.draw(&PathElement::new(path, BLACK))?;
    }
    Ok(())
}

fn draw_outline(area: &Area<'_>, mut corners: Vec<Pixel>, colour: RGBColor) -> Drawn {
    corners.extend(corners.first().copied());
    area.draw(&PathElement::new(corners, colour))
}

/// A shoe of the usual shape around two markers.
fn shoe(heel: FloorPoint, toe: FloorPoint) -> Vec<FloorPoint> {
    let [dx, dy] = [toe[0] - heel[0], toe[1] - heel[1]];
    let other_side = SHOE_SIDE.into_iter().rev().map(|[along, across]| [along, -across]);
    let place = |[along, across]: FloorPoint| {
        [heel[0] + along * dx - across * dy, heel[1] + along * dy + across * dx]
    };
    SHOE_SIDE.into_iter().chain(other_side).map(place).collect()
}
