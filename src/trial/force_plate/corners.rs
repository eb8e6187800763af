//! The corners of the force plates, and the axes that they give.

use super::parameters::Corners;
use crate::geometry::{Vector, add, cross, length, sub, unit};
use crate::parameters::{Parameters, keys};

/// The corners of each plate whose corners form a rectangle, even if its type or channels are
/// unusable.
pub(crate) fn plate_corners(parameters: &Parameters) -> Vec<[Vector; 4]> {
    let plates = parameters.count(keys::PLATE_USED).unwrap_or(0) as usize;
    let Ok(corners) = parameters.get::<Corners>(keys::PLATE_CORNERS) else {
        return Vec::new();
    };
    (0..plates)
        .map_while(|plate| corners.of(plate))
        .filter(|&corners| axes_of(corners).is_some())
        .collect()
}

/// The plate's x, y and z axes; `None` if the corners are far from a rectangle. Measured corners
/// are never quite square, so x follows one edge, and y is made perpendicular to x.
pub(super) fn axes_of([first, second, third, fourth]: [Vector; 4]) -> Option<[Vector; 3]> {
    let along_x = sub(first, second);
    let along_y = sub(first, fourth);
    let x = unit(along_x);
    let normal = cross(unit(along_x), unit(along_y));
    let misfit = length(sub(add(first, third), add(second, fourth)));
    let is_rectangle = length(normal) > 0.9 && misfit < 0.5 * length(along_x).min(length(along_y));
    is_rectangle.then(|| [x, cross(unit(normal), x), unit(normal)])
}
