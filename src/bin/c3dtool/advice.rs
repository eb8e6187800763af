//! Advice for a diagnostic's code. The library words it without flags, so they are added here.

use nom_c3d::Code;

/// The library's advice, followed by the flags that carry it out.
pub fn for_code(code: Code) -> String {
    let flags = match code {
        Code::EventOutside => "--shift-events",
        Code::FootUnknown => "--left and --right",
        Code::PlateBaseline => "--remove-baseline or --threshold",
        Code::PlateConvention => "--reverse-forces",
        Code::PlatesOverlap => "--plates",
        Code::TrialNumbers => "--first-frame",
        Code::UnusualType => "--type or --dims",
        Code::VerticalDoubtful => "--vertical",
        Code::ZeroPosition => "--zeros-as-gaps, in `export`, `plot`, `opensim` or `info`",
        // Other codes need no flag, or come from commands that print no advice.
        _ => return code.advice().into(),
    };
    format!("{} ({flags}).", code.advice().trim_end_matches('.'))
}
