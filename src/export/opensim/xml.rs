//! OpenSim's `ExternalLoads`, which say what each column of the MOT acts on.

use crate::export::names::load_column_stems;
use crate::trial::{Side, Sides};

pub(super) fn external_loads(name: &str, data_file: &str, bodies: &Sides<String>) -> String {
    // OpenSim refuses a component whose name has a space, a `+` or similar punctuation.
    let name = name.replace(|letter: char| !letter.is_ascii_alphanumeric() && letter != '-', "_");
    let element = |indent: usize, tag: &str, text: &str| {
        format!("{:indent$}<{tag}>{}</{tag}>", "", escaped(text))
    };
    let mut lines = vec![
        r#"<?xml version="1.0" encoding="UTF-8" ?>"#.into(),
        r#"<OpenSimDocument Version="40000">"#.into(),
        format!(r#"  <ExternalLoads name="{name}">"#),
        "    <objects>".into(),
    ];
    for side in Side::BOTH {
        let [force, point, torque] = load_column_stems(side.name());
        let fields = [
            ("applied_to_body", bodies[side].as_str()),
            ("force_expressed_in_body", "ground"),
            ("point_expressed_in_body", "ground"),
            ("force_identifier", &force),
            ("point_identifier", &point),
            ("torque_identifier", &torque),
        ];
        lines.push(format!(r#"      <ExternalForce name="{}">"#, side.name()));
        lines.extend(fields.map(|(tag, text)| element(8, tag, text)));
        lines.push("      </ExternalForce>".into());
    }
    // OpenSim trims a file name that starts with a space, unless a folder comes before it.
    let folder = if data_file.starts_with(' ') { "./" } else { "" };
    lines.extend([
        "    </objects>".into(),
        element(4, "datafile", &format!("{folder}{data_file}")),
        "  </ExternalLoads>".into(),
        "</OpenSimDocument>\n".into(),
    ]);
    lines.join("\n")
}

/// Escapes markup. Control characters become `_`, since XML cannot hold them. Of two spaces in a
/// row one is escaped, since OpenSim would merge them.
fn escaped(text: &str) -> String {
    let mut text = text.replace(char::is_control, "_");
    for (sign, entity) in
        [("&", "&amp;"), ("<", "&lt;"), (">", "&gt;"), ("\"", "&quot;"), ("  ", " &#32;")]
    {
        text = text.replace(sign, entity);
    }
    text
}
