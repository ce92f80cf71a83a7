//! Writing a registry into the user's own text, changing no more of it than must be.

use toml_edit::{Array, ArrayOfTables, Decor, DocumentMut, Item, RawString, Table, Value, value};

use super::{Registry, Switch};
use crate::onewire::Rom;
use crate::text::Keyword;
use crate::text::fields::same_key;
use crate::{Error, ErrorKind, Result};

pub(super) const EMPTY: &str =
    "# A multidrop switch panel. Comments that you add here are kept.\nversion = 1\nslots = 30\nkeys = []\n";

/// `text`, which holds `old`, edited to hold `new`.
pub(crate) fn edit(text: &str, old: &Registry, new: &Registry) -> Result<String> {
    let failed = || {
        Error::new(ErrorKind::Io, "this change cannot be written into the file as it is laid out")
            .with_hint("make it in an editor")
    };
    let mut document: DocumentMut = text.parse().map_err(|_| failed())?;
    if new.slots() != old.slots() {
        set(&mut document, "slots", i64::from(new.slots().0));
    }
    let mut orphans = String::new();
    if new.keys() != old.keys() {
        edit_keys(entry(&mut document, "keys").as_array_mut().ok_or_else(failed)?, new.keys(), &mut orphans);
    }
    if new.switches() != old.switches() {
        let item = entry(&mut document, "switch");
        let mut tables = std::mem::take(item)
            .into_array_of_tables()
            .unwrap_or_else(|other| other.into_table().into_iter().collect());
        edit_switches(&mut tables, new, &mut orphans);
        *item = Item::ArrayOfTables(tables);
    }
    let mut edited = document.to_string();
    if !orphans.is_empty() {
        edited = format!("{}\n\n{orphans}", edited.trim_end());
    }
    // The file is the panel's only memory, so make sure that it reads back.
    if Registry::parse(&edited).as_ref() == Ok(new) { Ok(edited) } else { Err(failed()) }
}

fn edit_keys(array: &mut Array, keys: &[Rom], orphans: &mut String) {
    array.retain(|item| {
        let stays = rom(item).is_some_and(|key| keys.contains(&key));
        if !stays {
            rescue(item.decor(), orphans);
        }
        stays
    });
    let present: Vec<Rom> = array.iter().filter_map(rom).collect();
    keys.iter().filter(|key| !present.contains(key)).for_each(|key| array.push(key.to_string()));
}

fn edit_switches(tables: &mut ArrayOfTables, registry: &Registry, orphans: &mut String) {
    let registered = |table: &Table| {
        let (_, id) = table.iter().find(|(key, _)| same_key(key, "id"))?;
        registry.switch(rom(id.as_value()?)?)
    };
    tables.retain(|table| {
        let stays = registered(table).is_some();
        if !stays {
            rescue(table.decor(), orphans);
            for (key, item) in table.get_values() {
                key.iter()
                    .map(|key| key.leaf_decor())
                    .chain([item.decor()])
                    .for_each(|decor| rescue(decor, orphans));
            }
        }
        stays
    });
    for switch in registry.switches() {
        if !tables.iter().any(|table| registered(table) == Some(switch)) {
            tables.push(new_table(switch));
        }
    }
    for table in tables.iter_mut() {
        if let Some(saved) = registered(table).and_then(|switch| switch.saved) {
            set(table, "saved", saved.word());
        }
    }
}

fn new_table(switch: &Switch) -> Table {
    let mut table = Table::new();
    table["slot"] = value(i64::from(switch.slot.0));
    table["id"] = value(switch.rom.to_string());
    if let Some(name) = &switch.name {
        table["name"] = value(name.to_string());
    }
    table
}

fn rom(item: &Value) -> Option<Rom> {
    item.as_str()?.parse().ok()
}

/// The item under `name`, in whatever letter case the user wrote it.
fn entry<'a>(table: &'a mut Table, name: &str) -> &'a mut Item {
    let written = table.iter().find(|(key, _)| same_key(key, name)).map_or(name, |(key, _)| key).to_owned();
    &mut table[&written]
}

fn set(table: &mut Table, name: &str, new: impl Into<Value>) {
    let (item, mut new) = (entry(table, name), new.into());
    if let Some(old) = item.as_value() {
        *new.decor_mut() = old.decor().clone();
    }
    *item = Item::Value(new);
}

/// Saves the comments around something that is being removed. They go to the end of the file.
fn rescue(decor: &Decor, orphans: &mut String) {
    let around = [decor.prefix(), decor.suffix()].into_iter().flatten().filter_map(RawString::as_str);
    for comment in around.flat_map(str::lines).map(str::trim).filter(|line| line.starts_with('#')) {
        orphans.extend([comment, "\n"]);
    }
}
