//! Giving parameters the values of [`Settings`], and leaving alone what is equal.

use std::collections::HashSet;

use super::encode::Target;
use super::locks::Change;
use crate::grammar::{Description, GroupId, GroupRecord, Name, ParameterRecord, Record};
use crate::parameters::lookup::id_in;
use crate::parameters::schema::Guard;
use crate::parameters::settings::{GroupSettings, Notes, Setting};
use crate::parameters::{Data, Editor, Items, Known, Parameter, Settings, Splice};
use crate::report::{error, finding};
use crate::{Error, Result};

impl Editor<'_> {
    /// Sets every parameter of `settings`, or none if one is refused. Gives the keys that changed;
    /// see [`C3d::apply`](crate::C3d::apply).
    pub fn apply(&mut self, settings: &Settings) -> Result<Vec<String>> {
        self.all_or_nothing(|editor| {
            let mut changed = Vec::new();
            for group in &settings.groups {
                editor.apply_group(group, settings, &mut changed)?;
            }
            Ok(changed)
        })
    }

    fn apply_group(
        &mut self,
        group: &GroupSettings,
        settings: &Settings,
        changed: &mut Vec<String>,
    ) -> Result<()> {
        let keys: Vec<_> =
            group.members.iter().map(|member| format!("{}:{}", group.name, member.name)).collect();
        let typed = keys.iter().zip(&group.members).filter(|(key, member)| {
            member.notes.position.is_some()
                && !group.verbatim
                && self.parameters.find(key).is_none()
        });
        let slips: Vec<_> = typed
            .filter(|_| self.link.is_some())
            .filter_map(|(key, _)| self.misspelling(key))
            .collect();
        self.warn(slips);

        let id = self
            .attempt(&group.name, |editor| editor.settle_group(group, changed))
            .map_err(|error| cite(error, settings, &group.notes))?;
        let names: HashSet<_> =
            group.members.iter().map(|member| member.name.to_ascii_uppercase()).collect();
        // A count goes before the lists that it counts, since they may get shorter with it.
        let mut order: Vec<_> = keys.iter().zip(&group.members).collect();
        order.sort_by_key(|(key, member)| {
            !(member.name.eq_ignore_ascii_case("USED") && self.parameters.find(key).is_some())
        });
        let mut resized = Vec::new();
        for (key, member) in order {
            let is_alone = names.contains(&format!("{}2", member.name.to_ascii_uppercase()));
            let before = self.parameters.find(key).map_or(0, |_| self.parameters.items(key).len());
            let outcome =
                self.attempt(key, |editor| editor.apply_member(key, (group, id), member, is_alone));
            if outcome.map_err(|error| cite(error, settings, &member.notes))? {
                changed
                    .push(self.parameters.find(key).map_or_else(|| key.clone(), |set| set.key()));
                resized.push((key, before, member));
            }
        }
        for (key, before, member) in resized {
            self.attempt(key, |editor| editor.require_fit(key, before))
                .map_err(|error| cite(error, settings, &member.notes))?;
        }
        Ok(())
    }

    /// Makes the group's own record what `group` says, and gives its ID.
    fn settle_group(
        &mut self,
        group: &GroupSettings,
        changed: &mut Vec<String>,
    ) -> Result<GroupId> {
        let named =
            self.parameters.groups().find(|own| own.name().eq_ignore_ascii_case(&group.name));
        let found =
            named.filter(|_| group.verbatim).or_else(|| self.parameters.group(&group.name).ok());
        let mut splice = Splice::default();
        match (id_in(&group.name).filter(|_| named.is_none()), found) {
            (Some(id), None) => Ok(id),
            (Some(_), Some(_)) => self.free_id(&splice),
            (None, Some(own)) => {
                let (id, index, is_locked) = (own.record().id(), own.index(), own.is_locked());
                // Only a dump, or a whole group, says anything about the group itself.
                if group.notes.position.is_some()
                    && self.annotate(&group.name, &[(index, is_locked)], &group.notes)?
                {
                    changed.push(group.name.clone());
                }
                let namesakes = self
                    .parameters
                    .groups()
                    .filter(|other| other.name().eq_ignore_ascii_case(&group.name));
                Ok(namesakes
                    .into_iter()
                    .find(|other| other.owns_its_id())
                    .map_or(id, |owner| owner.record().id()))
            }
            (None, None) => {
                let (id, name) =
                    (self.free_id(&splice)?, stored_name(&group.name, group.verbatim)?);
                let description = group
                    .notes
                    .description_of(0)
                    .or(Known::group_description(&group.name))
                    .unwrap_or_default();
                let record = GroupRecord::new(
                    self.parameters.processor(),
                    id,
                    name,
                    Description::fitting(description)?,
                );
                splice.append(Record::Group(record.with_lock(group.notes.locked == Some(true))));
                changed.push(group.name.clone());
                self.parameters.apply(splice).map(|()| id)
            }
        }
    }

    /// The parameter that `member` means, if the target has it.
    fn counterpart(
        &self,
        key: &str,
        (group, id): (&GroupSettings, GroupId),
        member: &Setting,
    ) -> Option<Parameter<'_>> {
        let is_orphan = id_in(&group.name).is_some();
        let in_group = if is_orphan { format!("#{}", id.get()) } else { group.name.clone() };
        if !(group.verbatim || is_orphan || member.repeat > 0) {
            return self.parameters.find(key);
        }
        let is_own = |other: &Parameter<'_>| {
            is_orphan
                || other.group().is_some_and(|own| own.name().eq_ignore_ascii_case(&group.name))
        };
        let mut namesakes: Vec<_> = self
            .parameters
            .in_groups_named(&in_group)
            .filter(|other| other.name().eq_ignore_ascii_case(&member.name) && is_own(other))
            .collect();
        namesakes.sort_by_key(Parameter::index);
        namesakes.get(member.repeat).copied()
    }

    fn apply_member(
        &mut self,
        key: &str,
        group: (&GroupSettings, GroupId),
        member: &Setting,
        is_alone: bool,
    ) -> Result<bool> {
        let is_plain =
            |old: &Parameter<'_>| old.is_found_by_its_key() && !(is_alone && old.parts().len() > 1);
        let old = self
            .counterpart(key, group, member)
            .map(|old| if is_plain(&old) { old } else { old.alone() });
        let is_equal = |old: Parameter<'_>, data: &Data| match member.is_copy {
            true => old.holds(&Data { element_type: None, ..data.clone() }),
            false => old.holds(data),
        };
        let data = member.data.as_ref().filter(|data| !old.is_some_and(|old| is_equal(old, data)));
        if self.link.is_some() && describes_stored_data(key) && member.repeat == 0 {
            let warning = data.map(|_| {
                finding!(NotTaken, "describes the source's own data, so it is not taken")
                    .at(key.to_uppercase())
            });
            self.warn(warning);
            return Ok(false);
        }
        match (old, data) {
            (None, None) => return self.parameters.parameter(key).map(|_| false),
            (None, Some(data)) => return self.append(key, group, member, data).map(|()| true),
            (Some(old), Some(data)) if is_plain(&old) => self.update(&old.key(), data.clone())?,
            (Some(old), Some(data)) => {
                self.locks().permit_parameter(&old, Change::Value)?;
                let target = Target {
                    processor: self.parameters.processor(),
                    old: Some(old.record().value()),
                    known: None,
                    unsigned: false,
                };
                let mut record = old.record().clone();
                [record.value] = target
                    .encode(data)?
                    .try_into()
                    .map_err(|_| error!(Limit, "one record holds at most 255 items"))?;
                let mut splice = Splice::default();
                splice.replace(
                    self.parameters.section(),
                    old.index(),
                    Record::Parameter(record),
                )?;
                self.parameters.apply(splice)?;
            }
            (Some(_), None) => {}
        }
        // A copy brings its value. The notes of the record that it lands in are the target's own.
        if member.is_copy {
            return Ok(data.is_some());
        }
        let parts = self
            .counterpart(key, group, member)
            .map(|set| if is_plain(&set) { set.parts() } else { vec![set] });
        let parts: Vec<_> =
            parts.iter().flatten().map(|part| (part.index(), part.is_locked())).collect();
        Ok(self.annotate(key, &parts, &member.notes)? || data.is_some())
    }

    fn append(
        &mut self,
        key: &str,
        (group, id): (&GroupSettings, GroupId),
        member: &Setting,
        data: &Data,
    ) -> Result<()> {
        self.locks().permit(key, false, Change::Value)?;
        let known = self.parameters.known(key);
        let target = Target {
            processor: self.parameters.processor(),
            old: None,
            known: known.clone().filter(|known| !known.varies),
            unsigned: self.parameters.is_unsigned(key),
        };
        let (values, mut splice) = (target.encode(data)?, Splice::default());
        for (part, value) in values.iter().cloned().enumerate() {
            let name = if part == 0 {
                member.name.clone()
            } else {
                format!("{}{}", member.name, part + 1)
            };
            let description = member
                .notes
                .description_of(part)
                .or(known.as_ref().map(|known| known.description()))
                .unwrap_or_default();
            let record = ParameterRecord::new(
                id,
                stored_name(&name, group.verbatim)?,
                value,
                Description::fitting(description)?,
            )?;
            let locked = member
                .notes
                .locked
                .unwrap_or(known.as_ref().is_some_and(|known| known.is_locked()));
            splice.append(Record::Parameter(record.with_lock(locked)));
        }
        self.commit(key, &values, splice)?;
        self.warn(self.effect_of_value(key));
        Ok(())
    }

    /// Sets the descriptions and the lock of these records, each given with its lock. True if any
    /// changed.
    fn annotate(&mut self, key: &str, records: &[(usize, bool)], notes: &Notes) -> Result<bool> {
        let (section, mut splice, mut is_changed) =
            (self.parameters.section(), Splice::default(), false);
        for (part, &(index, is_locked)) in records.iter().enumerate() {
            let Some(old) = section.entries()[index].record() else { continue };
            let mut record = old.clone();
            record.set_lock(notes.locked.unwrap_or(is_locked));
            if let Some(text) = notes
                .description_of(part)
                .filter(|text| text.trim_matches([' ', '\0']) != old.description().text())
            {
                self.locks().permit(key, is_locked, Change::Description)?;
                record.set_description(Description::fitting(text)?);
            }
            if record != *old {
                splice.replace(section, index, record)?;
                is_changed = true;
            }
        }
        if is_changed {
            self.parameters.apply(splice)?;
        }
        Ok(is_changed)
    }

    /// Refuses a changed list that does not suit the file. It had `before` items.
    fn require_fit(&self, key: &str, before: usize) -> Result<()> {
        let Some((link, known)) = self.link.as_ref().zip(self.parameters.known(key)) else {
            return Ok(());
        };
        if let Some(number) = self.parameters.numbers(key).into_iter().find(|&number| {
            known.key() == "FORCE_PLATFORM:CHANNEL" && number > link.shape.channels as f64
        }) && self.parameters.count("FORCE_PLATFORM:USED") != Some(0)
        {
            return Err(error!(
                Mismatch,
                "names channel {number}, but the file has {} channels", link.shape.channels
            ));
        }
        let lists = match known.key() {
            "FORCE_PLATFORM:USED" => self
                .parameters
                .lists_of(Items::Plates)
                .into_iter()
                .filter(Known::is_required)
                .collect(),
            _ => vec![known.clone()],
        };
        for list in lists {
            let Some((items, count)) = self.locks().items_of(list.key()) else { continue };
            let (length, noun) =
                (self.parameters.items(list.key()).len(), items.noun_and_group().0);
            let has_fixed_count =
                matches!(items, Items::Points | Items::Channels | Items::Rotations);
            // Many files have spare items, and a list may keep the length that it has.
            if length < count && (length != before || list.key() != known.key())
                || has_fixed_count && length > count && length != before
            {
                return Err(error!(
                    Mismatch,
                    "would have {length} items, but the file has {count} {noun}s"
                )
                .at(list.key()));
            }
        }
        Ok(())
    }
}

/// The counts, the pointers and the scale of the stored samples.
fn describes_stored_data(key: &str) -> bool {
    Known::find(key).is_some_and(|known| {
        matches!(known.guard, Guard::Shape | Guard::ShapeIfLong) || known.key() == "POINT:SCALE"
    })
}

fn stored_name(name: &str, verbatim: bool) -> Result<Name<'static>> {
    if verbatim { Name::verbatim(name.as_bytes()) } else { Name::new(name) }
}

/// Adds where the refused setting stands in its file.
fn cite(error: Error, settings: &Settings, notes: &Notes) -> Error {
    let Some((line, column)) = notes.position else { return error };
    let file =
        settings.path.as_ref().map(|path| format!("{}, ", path.display())).unwrap_or_default();
    error.followed_by(format_args!(" ({file}line {line}, column {column})"))
}
