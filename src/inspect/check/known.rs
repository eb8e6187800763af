//! The rules that the table of known parameters gives: presence, type, shape and lock.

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

/// Whether a parameter lacks the type, or the one value, that other programs count on.
pub(crate) fn has_wrong_type(known: &Known, parameter: &Parameter<'_>) -> bool {
    let stored = parameter.element_type();
    let outgrew_a_word = stored == ElementType::Float
        && match known.key() {
            keys::POINT_FRAMES => true,
            keys::ROTATION_DATA_START | keys::PLATE_ZERO => {
                parameter.own_numbers().any(|number| number > 65535.0)
            }
            _ => false,
        };
    let lacks_its_number = known.shape == Shape::One
        && stored != ElementType::Char
        && parameter.own_numbers().count() != 1;
    stored != known.element_type() && !outgrew_a_word || lacks_its_number
}

fn form_finding(c3d: &C3d<'_>, known: &Known, parameter: &Parameter<'_>) -> Option<Diagnostic> {
    let stored = format!("{}{}", parameter.element_type(), parameter.dimensions());
    let is_critical = known.critical && c3d.requires(known) && !c3d.is_template();
    if has_wrong_type(known, parameter) {
        let wanted = format!(
            "{}{}",
            if known.shape == Shape::One { "one " } else { "" },
            known.element_type()
        );
        return match is_critical {
            true => Some(finding!(CriticalType, "is stored as {stored}, not as {wanted}")),
            false => (parameter.dimensions().count() > 0)
                .then(|| finding!(UnusualType, "is stored as {stored}, not as {wanted}")),
        };
    }
    let extents = parameter
        .dimensions()
        .to_vec()
        .split_off(parameter.dimensions().extents().len().min(parameter.is_text().into()));
    let leading = match known.shape {
        Shape::Fixed(leading) | Shape::Per(_, leading) if parameter.dimensions().count() > 0 => {
            leading
        }
        _ => return None,
    };
    let is_scalar = extents.is_empty() && !parameter.is_text();
    let fits = extents.len() >= leading.len()
        && leading.iter().zip(&extents).all(|(&wanted, &stored)| wanted == 0 || wanted == stored);
    match (fits, is_scalar) {
        (false, _) => Some(finding!(
            UnusualType,
            "is stored as {stored}, but its dimensions should start with {leading:?}"
        )),
        (true, true) => Some(finding!(UnusualType, "is stored as one {stored}, not as a list")),
        (true, false) => None,
    }
}

/// Names that are one or two letters from a standard name which the file lacks.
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
            .filter(|name| !Known::group_names().any(|known| known == name));
        if let Some(name) = text::nearest(wanted, others).filter(|name| is_near(wanted, name)) {
            found.push(
                finding!(NameNearMiss, "the file has no group {wanted}; this may be meant for it")
                    .at(name),
            );
        }
    }
    for known in
        parameters.schema().filter(|known| !known.varies && parameters.find(known.key()).is_none())
    {
        let Some((Ok(group), wanted)) =
            known.key().split_once(':').map(|(group, name)| (parameters.group(group), name))
        else {
            continue;
        };
        let others = group.parameters().filter(|other| {
            other.name().len().abs_diff(wanted.len()) <= 2
                && other.known().is_none_or(|row| row.varies)
        });
        if let Some(other) = others.into_iter().find(|other| is_near(wanted, &other.name())) {
            found.push(
                finding!(NameNearMiss, "the file has no {}; this may be meant for it", known.key())
                    .at(other.key()),
            );
        }
    }
    found
}
