//! OpenSim's `ExternalLoads`, which say what each column of the MOT acts on.

pub(super) const SIDES: [&str; 2] = ["left", "right"];

/// How the columns of a foot's force, point and torque start.
pub(super) fn column_stems(side: &str) -> [String; 3] {
    [
        format!("ground_force_{side}_v"),
        format!("ground_force_{side}_p"),
        format!("ground_torque_{side}_"),
    ]
}

pub(super) fn external_loads(name: &str, data_file: &str, bodies: &[String; 2]) -> String {
    let element = |indent: usize, tag: &str, text: &str| {
        format!("{:indent$}<{tag}>{}</{tag}>", "", escaped(text))
    };
    let mut lines = vec![
        r#"<?xml version="1.0" encoding="UTF-8" ?>"#.into(),
        r#"<OpenSimDocument Version="40000">"#.into(),
        format!(r#"  <ExternalLoads name="{}">"#, escaped(name)),
        "    <objects>".into(),
    ];
    for (side, body) in SIDES.into_iter().zip(bodies) {
        let [force, point, torque] = column_stems(side);
        let fields = [
            ("applied_to_body", body.as_str()),
            ("force_expressed_in_body", "ground"),
            ("point_expressed_in_body", "ground"),
            ("force_identifier", &force),
            ("point_identifier", &point),
            ("torque_identifier", &torque),
        ];
        lines.push(format!(r#"      <ExternalForce name="{side}">"#));
        lines.extend(fields.map(|(tag, text)| element(8, tag, text)));
        lines.push("      </ExternalForce>".into());
    }
    lines.extend([
        "    </objects>".into(),
        element(4, "datafile", data_file),
        "  </ExternalLoads>".into(),
        "</OpenSimDocument>\n".into(),
    ]);
    lines.join("\n")
}

/// XML has no way to hold control characters.
fn escaped(text: &str) -> String {
    let signs = [('&', "&amp;"), ('<', "&lt;"), ('>', "&gt;"), ('"', "&quot;")];
    signs.into_iter().fold(text.replace(char::is_control, "_"), |text, (sign, entity)| {
        text.replace(sign, entity)
    })
}
