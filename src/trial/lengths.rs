//! Converts the parameters to another unit of length and to other axes. `edit/transform/space.rs`
//! does the same for the samples.

use super::{PlateLengths, length_unit};
use crate::data::{Calibration, ChannelInfo, Layout};
use crate::geometry::{Axis, LengthUnit, Turn};
use crate::parameters::{Data, Editor, Item, keys};
use crate::report::finding;
use crate::{Result, text};

/// `FORCE_PLATFORM:FPCOPPOLY` corrects a Kistler plate's centre of pressure with polynomials of six
/// coefficients. Each coefficient's unit is a length to this power.
const POLYNOMIAL_POWERS: [i32; 6] = [-6, -4, -2, -4, -2, 0];

/// Converts the parameters of a file with this `layout`. The caller converts the samples of the
/// points.
pub(crate) fn convert_parameters(
    editor: &mut Editor<'_>,
    layout: &Layout,
    unit: Option<LengthUnit>,
    turn: Turn,
) -> Result<()> {
    let mut factor = 1.0;
    if let Some(unit) = unit {
        factor = length_unit(editor.parameters).0.metres() / unit.metres();
        write_unit(editor, unit)?;
        if factor != 1.0 {
            scale_moments(editor, layout, unit, factor)?;
            scale_lengths(editor, factor)?;
        }
    }
    if factor != 1.0 || turn != Turn::NONE {
        move_positions(editor, factor, turn)?;
        turn_screen(editor, turn)?;
    }
    Ok(())
}

/// Writes the name of the new unit. Some writers store one for each point, and all of those change.
fn write_unit(editor: &mut Editor<'_>, unit: LengthUnit) -> Result<()> {
    let name = unit.to_string();
    for key in [keys::POINT_UNITS, keys::POINT_MODELED_MARKER_UNITS] {
        match &editor.parameters.strings(key)[..] {
            [] if key != keys::POINT_UNITS => {}
            old @ [_, ..] if old.iter().all(|old| *old == name) => {}
            [] | [_] => editor.write_value(key, Data::string(&name))?,
            _ => editor.change_list(key, |units| units.fill(Item::text(&name)))?,
        }
    }
    Ok(())
}

/// Converts the force plates' moments, from N mm to N m for example. Only `ANALOG:SCALE` and the
/// calibration matrix change, so no stored sample has to.
fn scale_moments(
    editor: &mut Editor<'_>,
    layout: &Layout,
    unit: LengthUnit,
    factor: f64,
) -> Result<()> {
    let lengths = PlateLengths::of(editor.parameters)?;
    change_numbers(editor, keys::PLATE_CAL_MATRIX, |cells| {
        for &cell in &lengths.matrix_cells {
            cells[cell] *= factor;
        }
    })?;
    let scales = Calibration::of(editor.parameters, layout).scales;
    let channels = ChannelInfo::all(editor.parameters, layout.channels);
    for &channel in lengths.channels.range(..layout.channels) {
        editor.write_item(keys::ANALOG_SCALE, channel, Item::number(scales[channel] * factor))?;
        let name = match channels[channel].unit() {
            moment if moment.starts_with(['N', 'n']) => format!("N{unit}"),
            position if position.parse::<LengthUnit>().is_ok() => unit.to_string(),
            _ => continue,
        };
        editor.write_item(keys::ANALOG_UNITS, channel, Item::text(&name))?;
    }
    if !lengths.unknown.is_empty() {
        editor.parameters.warn(finding!(
            NotConverted,
            "it is not known which channels of force plate {} hold moments, so they keep their unit",
            text::listed(lengths.unknown)
        ));
    }
    Ok(())
}

/// Scales the parameters that the schema marks as lengths. A subject's measurements may be lengths
/// too, but nothing says which are, so those only get a warning.
fn scale_lengths(editor: &mut Editor<'_>, factor: f64) -> Result<()> {
    for row in editor.parameters.rows(|row| row.is_length) {
        change_numbers(editor, row.key(), |lengths| {
            for length in lengths {
                *length *= factor;
            }
        })?;
    }
    change_numbers(editor, keys::PLATE_FPCOPPOLY, |terms| {
        for (term, &power) in terms.iter_mut().zip(POLYNOMIAL_POWERS.iter().cycle()) {
            *term *= factor.powi(power);
        }
    })?;
    for name in [keys::PROCESSING, keys::ANALYSIS, keys::SUBJECT] {
        let Ok(group) = editor.parameters.group(name) else { continue };
        if group.parameters().filter(|member| !member.is_text()).count() > 1 {
            let warning = finding!(NotConverted, "any lengths in this group keep their old unit");
            editor.parameters.warn(warning.at(name));
        }
    }
    Ok(())
}

/// Scales and turns the parameters that are positions in the lab.
fn move_positions(editor: &mut Editor<'_>, factor: f64, turn: Turn) -> Result<()> {
    let move_all = |numbers: &mut [f64]| {
        for position in numbers.as_chunks_mut().0 {
            *position = turn.apply(*position).map(|part| part * factor);
        }
    };
    change_numbers(editor, keys::PLATE_CORNERS, move_all)?;
    change_numbers(editor, keys::SEG_DATA_LIMITS, |limits| {
        move_all(limits);
        // The limits are two corners of a box, with the minimum first. Turning can reverse an axis,
        // and so swap its minimum and maximum.
        for axis in 0..3 {
            if limits.len() == 6 && limits[axis] > limits[axis + 3] {
                limits.swap(axis, axis + 3);
            }
        }
    })
}

/// Turns the axes that a viewer shows as rightward and upward, so that the view stays the same.
fn turn_screen(editor: &mut Editor<'_>, turn: Turn) -> Result<()> {
    for key in [keys::POINT_X_SCREEN, keys::POINT_Y_SCREEN] {
        if let Ok(old) = editor.parameters.string(key).parse::<Axis>()
            && turn.axis(old) != old
        {
            editor.write_value(key, Data::string(&turn.axis(old).to_string()))?;
        }
    }
    Ok(())
}

/// Applies `change` to a parameter's numbers, and writes them only if any differs. So a locked
/// parameter is no obstacle unless it has to change.
fn change_numbers(
    editor: &mut Editor<'_>,
    key: &str,
    change: impl FnOnce(&mut [f64]),
) -> Result<()> {
    let old = editor.parameters.numbers(key);
    let mut new = old.clone();
    change(&mut new);
    // Round to 32-bit floats here, so that a number too small for one is written as 0.
    let new: Vec<_> = new.into_iter().map(|number| f64::from(number as f32)).collect();
    if new.iter().zip(&old).all(|(new, old)| new.to_bits() == old.to_bits()) {
        return Ok(());
    }
    editor.write_value(key, Data::numbers(new))
}
