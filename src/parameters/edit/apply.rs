//! Applies [`Settings`] to parameters. A parameter that already has the right value is not touched.

use std::collections::HashSet;

use super::encode::Target;
use super::locks::Change;
use crate::grammar::{GroupId, GroupRecord, Name, ParameterRecord, Splice};
use crate::parameters::lookup::id_in;
use crate::parameters::parameter::name_of_part;
use crate::parameters::schema::Lock;
use crate::parameters::settings::{Attributes, GroupSettings, Setting};
use crate::parameters::{Data, Editor, Known, Parameter, Settings, keys};
use crate::report::{error, finding};
use crate::{Result, text};

/// A setting, together with the group in which it will be stored.
struct Member<'a> {
    key: String,
    setting: &'a Setting,
    group: &'a GroupSettings,
    group_id: GroupId,
    /// True if this is `NAME` and `NAME2` has its own setting. This setting is then only for the
    /// first record.
    stands_alone: bool,
}

impl Editor<'_> {
    /// Sets every parameter of `settings`, and gives the keys that changed; see
    /// [`C3d::apply`](crate::C3d::apply).
    ///
    /// # Errors
    /// A setting is refused for the same reasons as in [`set`](Self::set), or does not fit the
    /// file. In that case nothing is changed.
    pub fn apply(&mut self, settings: &Settings) -> Result<Vec<String>> {
        self.all_or_nothing(|editor| match &editor.link {
            Some(link) if settings.trial.is_some() => {
                let fitted = link.interpreter.fitted(settings, editor.parameters);
                let (fitted, warnings) = fitted.map_err(|error| editor.parameters.locate(error))?;
                let changed = editor.apply_groups(&fitted)?;
                editor.warn(warnings);
                Ok(changed)
            }
            _ => editor.apply_groups(settings),
        })
    }

    fn apply_groups(&mut self, settings: &Settings) -> Result<Vec<String>> {
        let mut changed = Vec::new();
        for group in &settings.groups {
            if self.link.is_some() && !group.verbatim {
                self.warn_of_misspellings(group);
            }
            let id = self
                .attempt(&group.name, |editor| editor.apply_group_record(group, &mut changed))
                .map_err(|error| settings.add_position(error, &group.attributes))?;
            self.apply_members(&self.members_in_order(group, id), settings, &mut changed)?;
        }
        Ok(changed)
    }

    /// Warns of new names that look like misspellings. Only names from TOML are checked, since a
    /// name that was copied from a file was not typed by the user.
    fn warn_of_misspellings(&mut self, group: &GroupSettings) {
        let mut warnings = Vec::new();
        for setting in &group.members {
            let key = group.key_of(setting);
            if setting.attributes.position.is_some() && self.parameters.find(&key).is_none() {
                warnings.extend(self.misspelling(&key));
            }
        }
        self.warn(warnings);
    }

    /// The group's settings, with `USED` first. A list may become shorter only after its count has
    /// been lowered.
    fn members_in_order<'s>(&self, group: &'s GroupSettings, group_id: GroupId) -> Vec<Member<'s>> {
        let names: HashSet<_> =
            group.members.iter().map(|setting| setting.name.to_ascii_uppercase()).collect();
        let mut members = Vec::new();
        for setting in &group.members {
            let stands_alone = names.contains(&name_of_part(&setting.name.to_ascii_uppercase(), 1));
            let key = group.key_of(setting);
            members.push(Member { key, setting, group, group_id, stands_alone });
        }
        members.sort_by_key(|member| {
            let is_count = member.setting.name.eq_ignore_ascii_case("USED");
            !(is_count && self.parameters.find(&member.key).is_some())
        });
        members
    }

    fn apply_members(
        &mut self,
        members: &[Member<'_>],
        settings: &Settings,
        changed: &mut Vec<String>,
    ) -> Result<()> {
        let mut old_lengths = Vec::new();
        for member in members {
            let key = &member.key;
            let old_length = self.parameters.items(key).len();
            let outcome = self.attempt(key, |editor| editor.apply_member(member));
            if outcome.map_err(|error| settings.add_position(error, &member.setting.attributes))? {
                changed
                    .push(self.parameters.find(key).map_or_else(|| key.clone(), |set| set.key()));
                old_lengths.push((member, old_length));
            }
        }
        // Lengths are checked last, because a list and its count may both have changed.
        for (member, old_length) in old_lengths {
            self.attempt(&member.key, |editor| editor.require_fit(&member.key, old_length))
                .map_err(|error| settings.add_position(error, &member.setting.attributes))?;
        }
        Ok(())
    }

    /// Creates or updates the group's own record, and returns the ID for its parameters.
    fn apply_group_record(
        &mut self,
        group: &GroupSettings,
        changed: &mut Vec<String>,
    ) -> Result<GroupId> {
        let namesakes =
            || self.parameters.groups().filter(|own| own.name().eq_ignore_ascii_case(&group.name));
        let named = namesakes().next();
        let found =
            named.filter(|_| group.verbatim).or_else(|| self.parameters.group(&group.name).ok());
        let orphans_id = if named.is_none() { id_in(&group.name) } else { None };
        match (orphans_id, found) {
            // The settings are for parameters without a group, written `#ID`. They keep that ID,
            // unless a group in this file has it.
            (Some(id), None) => Ok(id),
            (Some(_), Some(_)) => self.free_id(&Splice::default()),
            (None, Some(own)) => {
                let id = namesakes().find(|other| other.owns_its_id()).unwrap_or(own).record().id();
                let index = own.index();
                // Only settings from TOML change the description or the lock of an existing group.
                if group.attributes.position.is_some()
                    && self.apply_attributes(&group.name, &[index], &group.attributes)?
                {
                    changed.push(group.name.clone());
                }
                Ok(id)
            }
            (None, None) => {
                changed.push(group.name.clone());
                self.append_group(group)
            }
        }
    }

    fn append_group(&mut self, group: &GroupSettings) -> Result<GroupId> {
        let mut splice = Splice::default();
        let id = self.free_id(&splice)?;
        let name = stored_name(&group.name, group.verbatim)?;
        let description =
            group.attributes.description_of(0).or(Known::group_description(&group.name));
        let description = text::description(description.unwrap_or_default())?;
        let record = GroupRecord::new(self.parameters.processor(), id, name, description);
        splice.append(record.with_lock(group.attributes.locked == Some(true)));
        self.splice(splice)?;
        Ok(id)
    }

    /// The stored parameter that `member` refers to, if there is one. For repeated or verbatim
    /// names, an ordinary lookup could find the wrong record.
    fn counterpart(&self, member: &Member<'_>) -> Option<Parameter<'_>> {
        let Member { setting, group, .. } = *member;
        let is_orphan = id_in(&group.name).is_some();
        if !(group.verbatim || is_orphan || setting.repeat > 0) {
            return self.parameters.find(&member.key);
        }
        let in_group =
            if is_orphan { format!("#{}", member.group_id.get()) } else { group.name.clone() };
        let is_own = |other: &Parameter<'_>| {
            is_orphan
                || other.group().is_some_and(|own| own.name().eq_ignore_ascii_case(&group.name))
        };
        let mut namesakes: Vec<_> = self
            .parameters
            .in_groups_named(&in_group)
            .filter(|other| other.name().eq_ignore_ascii_case(&setting.name) && is_own(other))
            .collect();
        namesakes.sort_by_key(Parameter::index);
        namesakes.get(setting.repeat).copied()
    }

    /// Applies one setting, and returns whether anything changed.
    fn apply_member(&mut self, member: &Member<'_>) -> Result<bool> {
        let Member { key, setting, .. } = member;
        let old = self.counterpart(member).map(|old| member.view_of(old));
        let data =
            setting.data.as_ref().filter(|_| !old.is_some_and(|old| setting.is_held_by(&old)));
        if self.link.is_some() && self.describes_stored_data(key) && setting.repeat == 0 {
            if data.is_some() {
                let warning =
                    finding!(NotTaken, "describes the source's own data, so it is not taken");
                self.warn([warning.at(key.to_uppercase())]);
            }
            return Ok(false);
        }
        match (old, data) {
            (None, None) => return self.parameters.parameter(key).map(|_| false),
            (None, Some(data)) => return self.append(member, data).map(|()| true),
            (Some(old), Some(data)) if member.is_reached_by_key(&old) => {
                self.update(&old.key(), data.clone())?
            }
            (Some(old), Some(data)) => self.splice(self.splice_for_one_record(&old, data)?)?,
            (Some(_), None) => {}
        }
        // A setting that was copied from a file changes only the value. The target keeps its own
        // description and lock.
        if setting.is_copy {
            return Ok(data.is_some());
        }
        let parts = self.counterpart(member).map(|set| member.view_of(set).parts());
        let indexes: Vec<_> = parts.iter().flatten().map(Parameter::index).collect();
        Ok(self.apply_attributes(key, &indexes, &setting.attributes)? || data.is_some())
    }

    /// Whether `key` describes how the samples are stored: their counts, their position in the
    /// file, or their scale.
    fn describes_stored_data(&self, key: &str) -> bool {
        self.parameters.known(key).is_some_and(|known| {
            matches!(known.lock, Lock::Shape | Lock::ShapeIfLong)
                || known.key() == keys::POINT_SCALE
        })
    }

    /// Stores `data` in exactly one record. This is for a record that `set` cannot address, such as
    /// the second of two with the same name.
    fn splice_for_one_record(&self, old: &Parameter<'_>, data: &Data) -> Result<Splice<'static>> {
        self.locks().permit_parameter(old, Change::Value)?;
        let target = Target {
            processor: self.parameters.processor(),
            old: Some(old.record().value()),
            known: None,
            unsigned: false,
        };
        let Ok([value]) = <[_; 1]>::try_from(target.encode(data)?) else {
            return Err(error!(Limit, "one record holds at most 255 items"));
        };
        let mut splice = Splice::default();
        splice.replace(old.index(), old.record().clone().with_value(value)?);
        Ok(splice)
    }

    fn append(&mut self, member: &Member<'_>, data: &Data) -> Result<()> {
        let Member { key, setting, group, group_id, .. } = member;
        self.locks().permit(key, false, Change::Value)?;
        let known = self.parameters.known(key);
        let target = Target {
            processor: self.parameters.processor(),
            old: None,
            known: known.clone().filter(Known::has_fixed_type),
            unsigned: self.parameters.is_unsigned(key),
        };
        let values = target.encode(data)?;
        let locked =
            setting.attributes.locked.unwrap_or(known.as_ref().is_some_and(Known::is_locked));
        let mut splice = Splice::default();
        for (part, value) in values.iter().enumerate() {
            let name = stored_name(&name_of_part(&setting.name, part), group.verbatim)?;
            let description =
                setting.attributes.description_of(part).or(known.as_ref().map(Known::description));
            let description = text::description(description.unwrap_or_default())?;
            let record = ParameterRecord::new(*group_id, name, value.clone(), description)?;
            splice.append(record.with_lock(locked));
        }
        self.commit(key, &values, splice)
    }

    /// Sets the descriptions and the locks of the records at `indexes`, and returns whether any
    /// changed.
    fn apply_attributes(
        &mut self,
        key: &str,
        indexes: &[usize],
        attributes: &Attributes,
    ) -> Result<bool> {
        let section = self.parameters.section();
        let mut splice = Splice::default();
        let mut is_changed = false;
        for (part, &index) in indexes.iter().enumerate() {
            let Some(old) = section.entries()[index].record() else { continue };
            let mut record = old.clone().with_lock(attributes.locked.unwrap_or(old.is_locked()));
            if let Some(text) = attributes.description_of(part)
                && text.trim_matches([' ', '\0']) != old.description().text()
            {
                self.locks().permit(key, old.is_locked(), Change::Description)?;
                record = record.with_description(text::description(text)?)?;
            }
            if record != *old {
                splice.replace(index, record);
                is_changed = true;
            }
        }
        if is_changed {
            self.splice(splice)?;
        }
        Ok(is_changed)
    }
}

impl Member<'_> {
    /// Whether setting the key would change exactly the records that this setting is for.
    fn is_reached_by_key(&self, stored: &Parameter<'_>) -> bool {
        stored.is_found_by_its_key() && !(self.stands_alone && stored.parts().len() > 1)
    }

    fn view_of<'p>(&self, stored: Parameter<'p>) -> Parameter<'p> {
        if self.is_reached_by_key(&stored) { stored } else { stored.alone() }
    }
}

fn stored_name(name: &str, verbatim: bool) -> Result<Name<'static>> {
    if verbatim { Name::from_bytes(name.as_bytes()) } else { Name::new(name) }
}
