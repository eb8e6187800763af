//! Checks each parameter against its row in the schema: whether it is present, and has the right
//! type, shape and lock.

use crate::grammar::ElementType;
use crate::parameters::{Known, Parameter, Shape, keys};
use crate::report::finding;
use crate::{C3d, Diagnostic, text};

pub(super) fn findings(c3d: &C3d<'_>) -> Vec<Diagnostic> {
    let parameters = c3d.parameters();
    let mut found = Vec::new();
    for known in parameters.schema().filter(|known| !known.varies) {
        let finding = match parameters.find(known.key()) {
            Some(parameter) => {
                if known.is_locked() && !parameter.is_locked() {
                    found.push(finding!(Unlocked, "is not locked").at(known.key()));
                }
                form_finding(c3d, known, &parameter)
            }
            None if !c3d.requires(known) || c3d.is_template() => None,
            None if known.critical && !c3d.may_stay_missing(known.key()) => {
                Some(finding!(MissingCritical, "is missing"))
            }
            None => Some(finding!(MissingRequired, "is missing")),
        };
        found.extend(finding.map(|finding| finding.at(known.key())));
    }
    found.extend(near_misses(c3d));
    found
}

/// Whether a parameter has another type than the schema gives it, or should be a single number and
/// is not.
pub(crate) fn has_wrong_type(known: &Known, parameter: &Parameter<'_>) -> bool {
    let stored = parameter.element_type();
    // These frame and block numbers can exceed 16 bits, and are then rightly stored as floats.
    let may_be_float = stored == ElementType::Float
        && match known.key() {
            keys::POINT_FRAMES => true,
            keys::ROTATION_DATA_START | keys::PLATE_ZERO => {
                parameter.own_numbers().any(|number| number > 65535.0)
            }
            _ => false,
        };
    let is_not_one_number = known.shape == Shape::One
        && stored != ElementType::Char
        && parameter.own_numbers().count() != 1;
    stored != known.element_type() && !may_be_float || is_not_one_number
}

/// Reports a wrong type, or else wrong dimensions.
fn form_finding(c3d: &C3d<'_>, known: &Known, parameter: &Parameter<'_>) -> Option<Diagnostic> {
    let stored = format!("{}{}", parameter.element_type(), parameter.dimensions());
    let is_empty = parameter.dimensions().count() == 0;
    if has_wrong_type(known, parameter) {
        let one = if known.shape == Shape::One { "one " } else { "" };
        let wanted = format!("{one}{}", known.element_type());
        if known.critical && c3d.requires(known) && !c3d.is_template() {
            return Some(finding!(CriticalType, "is stored as {stored}, not as {wanted}"));
        }
        return (!is_empty)
            .then(|| finding!(UnusualType, "is stored as {stored}, not as {wanted}"));
    }
    let (Shape::Fixed(leading) | Shape::Per(_, leading)) = known.shape else { return None };
    if is_empty {
        return None;
    }
    let extents = extents_without_width(parameter);
    // In the schema, an extent of 0 stands for any extent.
    let fits = extents.len() >= leading.len()
        && leading.iter().zip(&extents).all(|(&wanted, &stored)| wanted == 0 || wanted == stored);
    if known.key() == keys::SEG_DATA_LIMITS && extents == [2, 3] && is_box(parameter) {
        Some(finding!(DimensionsSwapped, "is stored as {stored}, and is read as float[3,2]"))
    } else if !fits {
        Some(finding!(
            UnusualType,
            "is stored as {stored}, but its dimensions should start with {leading:?}"
        ))
    } else if extents.is_empty() && !parameter.is_text() {
        Some(finding!(UnusualType, "is stored as one {stored}, not as a list"))
    } else {
        None
    }
}

/// Whether the parameter's six numbers can be a bounding box in this order: the least X, Y and Z,
/// and then the greatest X, Y and Z.
fn is_box(parameter: &Parameter<'_>) -> bool {
    let numbers = parameter.all_numbers();
    numbers.len() == 6 && (0..3).all(|axis| numbers[axis] <= numbers[axis + 3])
}

/// A parameter's dimensions. For text the first is left out, since it is the width of the strings.
pub(crate) fn extents_without_width(parameter: &Parameter<'_>) -> Vec<usize> {
    let skipped = usize::from(parameter.is_text());
    parameter.dimensions().to_vec().into_iter().skip(skipped).collect()
}

/// Finds likely misspellings: names that are one or two letters away from a standard name which the
/// file lacks, such as `FORCE_PLATEFORM`.
fn near_misses(c3d: &C3d<'_>) -> Vec<Diagnostic> {
    let parameters = c3d.parameters();
    let mut found = Vec::new();
    let is_near = |wanted: &str, name: &str| {
        let tolerance = 1 + usize::from(wanted.len() > 9);
        wanted.len().abs_diff(name.chars().count()) <= tolerance
            && strsim::osa_distance(wanted, &name.to_uppercase()) <= tolerance
    };
    for wanted in Known::group_names().filter(|name| parameters.group(name).is_err()) {
        let others = parameters
            .groups()
            .map(|group| group.name())
            .filter(|name| !Known::group_names().any(|known| known == name))
            .filter(|name| is_near(wanted, name));
        if let Some(name) = text::nearest(wanted, others) {
            found.push(
                finding!(
                    NameNearMiss,
                    "the file has no group {wanted}; this may be a misspelling of it"
                )
                .at(name),
            );
        }
    }
    for known in parameters.schema() {
        if known.varies || parameters.find(known.key()).is_some() {
            continue;
        }
        let Some((group, wanted)) = known.key().split_once(':') else { continue };
        let Ok(group) = parameters.group(group) else { continue };
        let mut others = group.parameters().filter(|other| {
            other.name().len().abs_diff(wanted.len()) <= 2
                && other.known().is_none_or(|row| row.varies)
        });
        if let Some(other) = others.find(|other| is_near(wanted, &other.name())) {
            found.push(
                finding!(
                    NameNearMiss,
                    "the file has no {}; this may be a misspelling of it",
                    known.key()
                )
                .at(other.key()),
            );
        }
    }
    found
}
