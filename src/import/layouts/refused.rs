//! Recognises layouts that cannot be imported because they state no rate, so that the error can
//! name the program.

use super::find;
use crate::Result;
use crate::import::header::{Header, Options};
use crate::import::lines::Line;
use crate::report::error;

pub(super) fn refuse(lines: &[Line<'_>], _: Options<'_>) -> Result<Option<Header>> {
    let layout = if lines.get(4).is_some_and(|line| line.value_after("ITEM").is_some()) {
        "Visual3D's text export"
    } else if find(lines, "Recorded at") == Some(0)
        && lines.iter().any(|line| line.contains("Annotations"))
    {
        "Captury's CSV"
    } else {
        return Ok(None);
    };
    Err(error!(
        Unsupported,
        "is {layout}, which has several header rows and no rate; export C3D or TRC from that program"
    ))
}
