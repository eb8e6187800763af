//! Another unit of length and other axes, for every parameter that has them.

use super::{PlateLengths, length_unit};
use crate::data::{Calibration, ChannelInfo, Layout};
use crate::geometry::{Axis, LengthUnit, Turn};
use crate::parameters::{Data, Editor, Item, keys};
use crate::report::finding;
use crate::{Result, text};

/// The power of a length that each of FPCOPPOLY's six terms has.
const POLYNOMIAL_POWERS: [i32; 6] = [-6, -4, -2, -4, -2, 0];

/// Converts the parameters of a file with this `layout`. Its points are left to the caller.
pub(crate) fn convert_parameters(
    editor: &mut Editor<'_>,
    layout: &Layout,
    unit: Option<LengthUnit>,
    turn: Turn,
) -> Result<()> {
    let mut factor = 1.0;
    if let Some(unit) = unit {
        factor = length_unit(editor.parameters).0.metres() / unit.metres();
        name_unit(editor, unit)?;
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

fn name_unit(editor: &mut Editor<'_>, unit: LengthUnit) -> Result<()> {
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

/// The plates' moments take the new unit in their calibration, so that no sample changes.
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
            let warning =
                finding!(NotConverted, "any lengths among its measurements keep their unit");
            editor.parameters.warn(warning.at(name));
        }
    }
    Ok(())
}

fn move_positions(editor: &mut Editor<'_>, factor: f64, turn: Turn) -> Result<()> {
    let move_all = |numbers: &mut [f64]| {
        for position in numbers.as_chunks_mut().0 {
            *position = turn.apply(*position).map(|part| part * factor);
        }
    };
    change_numbers(editor, keys::PLATE_CORNERS, move_all)?;
    change_numbers(editor, keys::SEG_DATA_LIMITS, |limits| {
        move_all(limits);
        // The least corner comes first.
        for axis in 0..3 {
            if limits.len() == 6 && limits[axis] > limits[axis + 3] {
                limits.swap(axis, axis + 3);
            }
        }
    })
}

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

fn change_numbers(
    editor: &mut Editor<'_>,
    key: &str,
    change: impl FnOnce(&mut [f64]),
) -> Result<()> {
    let old = editor.parameters.numbers(key);
    let mut new = old.clone();
    change(&mut new);
    // What would round to 0 as a float is 0.
    let new: Vec<_> = new.into_iter().map(|number| f64::from(number as f32)).collect();
    if new.iter().zip(&old).all(|(new, old)| new.to_bits() == old.to_bits()) {
        return Ok(());
    }
    editor.write_value(key, Data::numbers(new))
}
