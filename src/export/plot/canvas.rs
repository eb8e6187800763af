//! What all parts of the sheet share: its measures in pixels, and its text.

use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::sheet::COLUMNS;

pub(super) type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
pub(super) type Drawn<T = ()> = Result<T, DrawingAreaErrorKind<std::io::Error>>;

/// The margins to the left and right of the time axis.
pub(super) const LEFT: i32 = 170;
pub(super) const RIGHT: i32 = 90;
pub(super) const WIDTH: i32 = LEFT + COLUMNS as i32 + RIGHT;
/// The heights of a line of text and of a panel's heading.
pub(super) const LINE: i32 = 14;
pub(super) const HEADING: i32 = 24;

pub(super) const INK: RGBColor = RGBColor(40, 40, 40);

/// The backend escapes markup, but XML has no way to hold control characters.
pub(super) fn text(
    area: &Area<'_>,
    words: &str,
    at: (i32, i32),
    size: u32,
    anchor: HPos,
    colour: RGBColor,
) -> Drawn {
    let words = words.replace(
        |letter: char| letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}'),
        "\u{fffd}",
    );
    area.draw(&Text::new(
        words,
        at,
        ("sans-serif", size).into_font().color(&colour).pos(Pos::new(anchor, VPos::Center)),
    ))
}
