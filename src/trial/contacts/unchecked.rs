//! The reasons for which a step is neither clean nor flawed.

/// The evidence that is missing for a verdict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Unchecked {
    UnknownMarkers,
    MarkerGap,
    MissingForces,
    AboveThePlate,
    Treadmill,
    NearAnEdge,
    CutAtAnEdge,
    DownWithoutLoad,
    PlateOffset,
}

impl Unchecked {
    pub(super) fn reason(self) -> &'static str {
        match self {
            Self::UnknownMarkers => "a heel or toe has no known marker",
            Self::MarkerGap => "a heel or toe marker has a gap",
            Self::MissingForces => "some of the plate's samples are missing",
            Self::AboveThePlate => "the foot stands above the plate, as on a stair",
            Self::Treadmill => "the foot moves under its load, as on a treadmill",
            Self::NearAnEdge => "the foot is at the edge of the plate",
            Self::CutAtAnEdge => "the foot is near an edge, and only part of the step is recorded",
            Self::DownWithoutLoad => "the foot rests on the plate without a load",
            Self::PlateOffset => "the plate does not read zero at rest",
        }
    }
}
