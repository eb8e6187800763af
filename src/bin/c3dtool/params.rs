use std::collections::BTreeMap;
use std::io::Write;

use nom_c3d::grammar::ElementType;
use nom_c3d::parameters::{Group, Parameter, Parameters};
use nom_c3d::{Error, ErrorKind, Result};
use serde_json::json;

use super::arguments::Input;
use super::terminal::say;
use super::{get, json};

const PREVIEW_WIDTH: usize = 48;

/// List the groups and parameters, in file order
#[derive(clap::Args)]
#[command(after_help = "Example:\n  c3dtool params walk.c3d POINT")]
pub struct Params {
    #[command(flatten)]
    input: Input,
    /// List only this group, such as POINT
    group: Option<String>,
    /// Print JSON, with every value in full
    #[arg(long)]
    json: bool,
}

/// A group with its parameters. `group` is `None` for parameters whose group is missing from the
/// file.
struct Listing<'a> {
    id: u8,
    group: Option<Group<'a>>,
    members: Vec<Parameter<'a>>,
}

impl Params {
    pub fn run(self, out: &mut impl Write) -> Result<()> {
        let c3d = self.input.open()?;
        let mut listings = listings(c3d.parameters());
        if let Some(name) = &self.group {
            let is_named = |group: Group<'_>| group.name().to_lowercase() == name.to_lowercase();
            listings.retain(|listing| {
                listing.group.is_some_and(is_named) || *name == format!("#{}", listing.id)
            });
            if listings.is_empty() {
                if c3d.parameters().find(name).is_some() {
                    let cause = "is a parameter, not a group; `c3dtool get` prints its value";
                    let error = Error::new(ErrorKind::Invalid, format!("{name}: {cause}"));
                    return Err(error.in_file(&self.input.file));
                }
                // This lookup gives the error, with a suggestion if the name is misspelt.
                c3d.parameters().group(name)?;
            }
        }
        if self.json {
            write_json(&listings, out)
        } else {
            listings.iter().try_for_each(|listing| listing.write(out))
        }
    }
}

fn listings(parameters: &Parameters) -> Vec<Listing<'_>> {
    let mut orphans: BTreeMap<u8, Vec<_>> = BTreeMap::new();
    for orphan in parameters.orphans() {
        orphans.entry(orphan.record().id().get()).or_default().push(orphan);
    }
    let groups = parameters.groups().map(|group| Listing {
        id: group.id(),
        group: Some(group),
        members: group.parameters().collect(),
    });
    groups
        .chain(orphans.into_iter().map(|(id, members)| Listing { id, group: None, members }))
        .collect()
}

fn write_json(listings: &[Listing<'_>], out: &mut impl Write) -> Result<()> {
    let describe = |parameter: &Parameter<'_>| -> Result<_> {
        Ok(json!({
            "name": parameter.name(),
            "locked": parameter.is_locked(),
            "type": parameter.element_type().to_string(),
            "dims": parameter.dimensions().extents(),
            "value": json::value(&parameter.alone())?,
            "description": parameter.description(),
        }))
    };
    // The JSON is written one parameter at a time. Building it all in memory would take many times
    // the size of the file.
    write!(out, "[")?;
    for (index, Listing { id, group, members }) in listings.iter().enumerate() {
        write!(out, "{}{{\"name\":", if index > 0 { "," } else { "" })?;
        json::write(out, &json!(group.map(|group| group.name())))?;
        write!(
            out,
            ",\"id\":{id},\"locked\":{},\"description\":",
            group.is_some_and(|group| group.is_locked())
        )?;
        json::write(out, &json!(group.map(|group| group.description()).unwrap_or_default()))?;
        write!(out, ",\"parameters\":[")?;
        for (index, member) in members.iter().enumerate() {
            write!(out, "{}", if index > 0 { "," } else { "" })?;
            json::write(out, &describe(member)?)?;
        }
        write!(out, "]}}")?;
    }
    Ok(writeln!(out, "]")?)
}

impl Listing<'_> {
    fn write(&self, out: &mut impl Write) -> Result<()> {
        let lock = |is_locked| if is_locked { "locked" } else { "" };
        let remark = |description: &str| {
            if description.is_empty() { String::new() } else { format!("  # {description}") }
        };
        match self.group {
            Some(group) => say!(
                out,
                "{}{}",
                format!("{} {}", group.name(), lock(group.is_locked())).trim_end(),
                remark(&group.description())
            )?,
            None => say!(out, "#{} (parameters without a group)", self.id)?,
        }
        let width = self
            .members
            .iter()
            .map(|member| member.name().chars().count())
            .max()
            .unwrap_or(0)
            .min(32);
        for member in &self.members {
            let form = format!("{}{}", member.element_type(), member.dimensions());
            say!(
                out,
                "  {:width$}  {form:13} {:6} {}{}",
                member.name(),
                lock(member.is_locked()),
                preview(member)?,
                remark(&member.description())
            )?;
        }
        Ok(())
    }
}

/// As many items of a value as fit on a line, and the number of the others.
fn preview(parameter: &Parameter<'_>) -> Result<String> {
    let items = get::items(&parameter.alone())?;
    let mut shown = String::new();
    for (index, item) in items.iter().enumerate() {
        if shown.len() > PREVIEW_WIDTH {
            return Ok(format!("{shown} ... ({} more)", items.len() - index));
        }
        let quote = if parameter.element_type() == ElementType::Char { "\"" } else { "" };
        shown += &format!("{}{quote}{item}{quote}", if index > 0 { " " } else { "" });
    }
    Ok(shown)
}
