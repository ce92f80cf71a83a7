//! The records of one port, as stored in its notes and as this process knows them.
//!
//! Any process may read them at any time, but only the one that has the port writes. A process keeps its own
//! copy, so that it can put back what is lost when the runtime files are deleted.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::change::{Change, Intent, Outcome, Plan};
use super::names::{Data, DeviceName, OutputId};
use super::needs::{DeviceSigns, Finding, LastRead, Need, Requests, after_finding, needs};
use super::policy::{Keeper, Policies, Policy};
use super::record::{Author, Cause, Deadline, Order, Record, RunId};
use super::time::{Stamp, Uptime};
use crate::Result;
use crate::os::clock::Instant;
use crate::os::warnings::Warnings;
use crate::runtime::{Claim, ClaimKind, NoteStore, Topic};

/// What is stored, as one line of JSON.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
struct Table {
    outputs: BTreeMap<OutputId, Record>,
    devices: BTreeMap<DeviceName, DeviceSigns>,
    last_reads: BTreeMap<OutputId, LastRead>,
    /// When the whole bus last showed a sign of an outage.
    outage: Stamp,
    /// The latest stamp that has been given out.
    last_stamp: Stamp,
}

impl Table {
    fn merge(&mut self, stored: &Self) {
        for (output, theirs) in &stored.outputs {
            if !self.outputs.get(output).is_some_and(|ours| ours.supersedes(theirs)) {
                self.outputs.insert(output.clone(), theirs.clone());
            }
        }
        for (device, theirs) in &stored.devices {
            let ours = self.devices.entry(device.clone()).or_default();
            ours.restarted = ours.restarted.max(theirs.restarted);
            if theirs.requests.sent > ours.requests.sent {
                ours.requests = theirs.requests;
            }
            if theirs.unknown_command_at() > ours.unknown_command_at() {
                ours.unknown_command.clone_from(&theirs.unknown_command);
            }
        }
        for (output, theirs) in &stored.last_reads {
            if self.last_reads.get(output).is_none_or(|ours| ours.at <= theirs.at) {
                self.last_reads.insert(output.clone(), theirs.clone());
            }
        }
        self.outage = self.outage.max(stored.outage);
        self.last_stamp = self.last_stamp.max(stored.last_stamp);
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Records {
    table: Table,
    /// The stored text as last read or written, so that an unchanged one need not be parsed.
    stored_text: Vec<String>,
    is_unsaved: bool,
    /// Reads alone are stored only when the port is given up, to save writes.
    has_unsaved_reads: bool,
    /// Where to save, and where to warn. `None` unless this process has the port.
    port: Option<(NoteStore, Warnings)>,
    /// The devices that have been given an unknown command since this process got the port.
    marked: BTreeSet<DeviceName>,
    /// What this process's own file says.
    own: Policies,
    /// What this process has published, if it is a keeper.
    published: Option<(Keeper, Arc<Claim>)>,
    other_keepers: Vec<Keeper>,
}

/// Changes that have been announced, and must be given to [`Records::settle`].
#[must_use]
pub(crate) struct Announced(Vec<(Change, Plan)>);

impl Records {
    /// Reads the records when this process has got the port. From then on they are saved there.
    pub fn attach(&mut self, store: &NoteStore, warnings: &Warnings) {
        self.port = Some((store.clone(), warnings.clone()));
        self.marked.clear();
        self.load(store);
        self.load_keepers(store);
    }

    /// Stops saving, because the port is being given up.
    pub fn detach(&mut self) {
        if std::mem::take(&mut self.has_unsaved_reads) {
            self.save_quietly();
        }
        self.port = None;
    }

    /// Learns what other processes have stored. Notes that cannot be read are like none.
    pub fn load(&mut self, store: &NoteStore) {
        let notes = store.has(Topic::Outputs).then(|| store.open(Topic::Outputs).ok()).flatten();
        let text = notes.map_or(Vec::new(), |notes| notes.lines().to_vec());
        if text != self.stored_text {
            let stored: Table = serde_json::from_str(&text.concat()).unwrap_or_default();
            self.table.merge(&stored);
            (self.is_unsaved, self.stored_text) = (self.table != stored, text);
        }
    }

    /// Whether this process knows something that the port's notes lack.
    pub fn is_unsaved(&self) -> bool {
        self.is_unsaved
    }

    /// Stores what has changed, if this process has the port.
    pub fn save(&mut self) -> Result<()> {
        let Some((store, _)) = self.port.as_ref().filter(|_| self.is_unsaved) else { return Ok(()) };
        if !matches!(store, NoteStore::None) {
            let text = vec![serde_json::to_string(&self.table).unwrap_or_default()];
            store.open(Topic::Outputs)?.replace(text.clone())?;
            self.stored_text = text;
        }
        (self.is_unsaved, self.has_unsaved_reads) = (false, false);
        Ok(())
    }

    /// As `save`, but a failure is only a warning. The records still hold in this process.
    pub fn save_or_warn(&mut self) {
        if let (Err(error), Some((_, warnings))) = (self.save(), &self.port) {
            warnings.warn(error.on_one_line());
        }
    }

    /// Stores counts and reads, beside whatever is stored. A command that only reads must not fail or warn because
    /// of that, and a keeper reports records that cannot be stored.
    fn save_quietly(&mut self) {
        if let Some((store, _)) = self.port.clone() {
            self.load(&store);
            self.is_unsaved = true;
            let _ = self.save();
        }
    }

    /// The latest stamp of any record. Whatever is recorded from now on has a later one.
    pub fn last_stamp(&self) -> Stamp {
        self.table.last_stamp
    }

    fn next_stamp(&mut self, now: Instant) -> Stamp {
        self.table.last_stamp = Stamp::at(now).max(self.table.last_stamp.next());
        self.is_unsaved = true;
        self.table.last_stamp
    }

    pub fn get(&self, output: &OutputId) -> Record {
        self.table.outputs.get(output).cloned().unwrap_or_default()
    }

    pub fn signs(&self, device: &DeviceName) -> DeviceSigns {
        self.table.devices.get(device).cloned().unwrap_or_default()
    }

    /// Whether the output's device has restarted since a command to the output was last confirmed.
    pub fn has_restarted_since_command(&self, output: &OutputId) -> bool {
        self.signs(&output.device()).restarted > self.get(output).confirmed
    }

    /// Whether the next value that a keeper finds must be one that somebody has asked for.
    pub fn awaits_check(&self, output: &OutputId) -> bool {
        self.get(output).awaits_check(&self.signs(&output.device()))
    }

    /// Changes a record in memory.
    fn revise(&mut self, output: &OutputId, now: Instant, change: impl FnOnce(&mut Record, Stamp)) {
        let before = self.get(output);
        let mut record = before.clone();
        change(&mut record, Stamp::at(now).max(self.table.last_stamp.next()));
        if record != before {
            record.revised = self.next_stamp(now);
            self.table.outputs.insert(output.clone(), record);
        }
    }

    /// Records changes that are about to be sent. Fails if one needs a deadline that cannot be stored.
    pub fn announce(&mut self, changes: Vec<Change>, intent: &Intent, now: Instant) -> Result<Announced> {
        let at = self.next_stamp(now);
        let mut plans = Vec::new();
        for change in changes {
            let policy = self.policy(&change.output);
            let plan = Plan::new(self.get(&change.output), &change, intent, policy.as_ref(), at);
            self.revise(&change.output, now, |record, _| record.clone_from(&plan.during));
            plans.push((change, plan));
        }
        match self.save() {
            Err(error) if plans.iter().any(|(_, plan)| plan.adds_a_deadline()) => {
                self.apply(Announced(plans), now, |_| Outcome::Unchanged);
                Err(error.and("nothing was sent, because its deadline could not be stored"))
            }
            _ => Ok(Announced(plans)),
        }
    }

    /// Records what came of each change.
    pub fn settle(&mut self, announced: Announced, now: Instant, outcome: impl Fn(&Change) -> Outcome) {
        self.apply(announced, now, outcome);
        self.save_or_warn();
    }

    fn apply(&mut self, Announced(plans): Announced, now: Instant, outcome: impl Fn(&Change) -> Outcome) {
        for (change, plan) in plans {
            self.revise(&change.output, now, |record, at| *record = plan.settled(outcome(&change), at));
        }
    }

    /// Makes a return to `value` due now. The caller saves.
    pub fn make_due(&mut self, output: &OutputId, value: Data, now: Instant) {
        self.revise(output, now, |record, _| record.make_due(value, Cause::Request, Uptime::at(now)));
    }

    /// Records a command that may have moved this output to a value that we do not know. The caller saves.
    pub fn note_order(&mut self, output: &OutputId, author: Author, returned_to: Option<Data>, now: Instant) {
        self.revise(output, now, |record, at| {
            record.order = Some(Order::new(author, at));
            record.returned_to = returned_to.or(record.returned_to.take());
        });
    }

    /// Takes over what an earlier release noted in its own way at `at`, unless a later command is recorded.
    /// `change` may add to the record. The caller saves.
    pub fn take_over(&mut self, output: &OutputId, at: Instant, change: impl FnOnce(&mut Record)) {
        if Stamp::at(at) <= self.get(output).ordered_at() {
            return;
        }
        self.revise(output, at, |record, _| {
            let order =
                Order { user: "unknown".to_owned(), ..Order::new(Author::EarlierRelease, Stamp::at(at)) };
            (record.order, record.told) = (Some(Order { is_confirmed: true, ..order }), Vec::new());
            record.confirmed = Stamp::at(at);
            change(record);
        });
    }

    /// Records a command that may move any output of a device, so that its keepers read them all.
    pub fn note_unknown_command(&mut self, device: DeviceName, author: Author, now: Instant) {
        // A keeper cannot read the device before we give up the port, so once is enough.
        if self.marked.insert(device.clone()) {
            let order = Order::new(author, self.next_stamp(now));
            self.table.devices.entry(device).or_default().unknown_command = Some(order);
            self.save_or_warn();
        }
    }

    pub fn note_restart(&mut self, device: DeviceName, now: Instant) {
        let at = self.next_stamp(now);
        self.table.devices.entry(device).or_default().restarted = at;
        self.save_or_warn();
    }

    /// Adds this process's requests to those of the devices that have a policy, and stores them.
    pub fn add_requests(&mut self, mut requests: BTreeMap<DeviceName, Requests>) {
        let watched = self.devices_with_policy();
        requests.retain(|device, _| watched.contains(device));
        if requests.is_empty() {
            return;
        }
        for (device, more) in requests {
            let signs = self.table.devices.entry(device).or_default();
            signs.requests = signs.requests.plus(more);
        }
        self.save_quietly();
    }

    pub fn last_read(&self, output: &OutputId) -> Option<&LastRead> {
        self.table.last_reads.get(output)
    }

    pub fn note_read(&mut self, output: OutputId, value: Data, requests: Requests, now: Instant) {
        let at = Stamp::at(now).max(self.table.last_stamp);
        self.table.last_reads.insert(output, LastRead { value, at, requests });
        self.has_unsaved_reads = true;
    }

    /// Takes back the last `note_restart`, whose sign has turned out to mean nothing.
    pub fn withdraw_restart(&mut self, device: DeviceName, earlier: Stamp) {
        self.table.devices.entry(device).or_default().restarted = earlier;
        self.is_unsaved = true;
        self.save_or_warn();
    }

    /// Records a sign that every device on the bus may have lost power.
    pub fn note_outage(&mut self, now: Instant) {
        self.table.outage = self.next_stamp(now);
        self.save_or_warn();
    }

    /// When the output must return, and to what.
    pub fn next_return(&self, output: &OutputId) -> Option<(Uptime, Data)> {
        let record = self.table.outputs.get(output).filter(|record| record.deadline.is_some())?;
        record.next_return(self.policy(output).as_ref())
    }

    /// When the first of these outputs must return.
    pub fn first_return<'a>(&self, outputs: impl IntoIterator<Item = &'a OutputId>) -> Option<Uptime> {
        outputs.into_iter().filter_map(|output| Some(self.next_return(output)?.0)).min()
    }

    /// The output's deadline, if it is of one of these runs.
    pub fn deadline_of_runs(&self, output: &OutputId, runs: &[RunId]) -> Option<&Deadline> {
        self.table.outputs.get(output)?.deadline.as_ref().filter(|deadline| runs.contains(&deadline.run))
    }

    /// The output's recorded value, unless that is in doubt or is due to return.
    pub fn standing_value(&self, output: &OutputId, now: Uptime) -> Option<Data> {
        let record = self.get(output);
        let is_known = record.told.len() == 1
            && record.order.as_ref().is_some_and(|order| order.is_confirmed)
            && record.ordered_at() > self.signs(&output.device()).unknown_command_at();
        let is_due = self.next_return(output).is_some_and(|(due, _)| due <= now);
        record.told.first().filter(|_| is_known && !is_due).cloned()
    }

    /// What a value on `device` needs, which the caller last read at `last_read`. A value that is only
    /// measured has no `output`.
    pub fn need(
        &self,
        device: &DeviceName,
        output: Option<&OutputId>,
        last_read: Stamp,
        now: Instant,
    ) -> Need {
        let (record, policy) =
            output.map(|output| (self.get(output), self.policy(output))).unwrap_or_default();
        needs(&record, policy.as_ref(), (&self.signs(device), self.table.outage), last_read, Uptime::at(now))
    }

    /// Applies the output's policy to a value that a keeper has found. Returns whether nobody had asked for
    /// that value, so that its return is due now. The caller saves.
    pub fn note_finding(&mut self, output: &OutputId, finding: &Finding, now: Instant) -> bool {
        let Some(policy) = self.policy(output) else { return false };
        let is_unasked =
            |record: Record| matches!(record.deadline, Some(Deadline { cause: Cause::Restart, .. }));
        let (signs, was_unasked) = (self.signs(&output.device()), is_unasked(self.get(output)));
        self.revise(output, now, |record, at| *record = after_finding(record, &policy, &signs, finding, at));
        !was_unasked && is_unasked(self.get(output))
    }

    /// What an output that cannot be read must be taken to hold. `None` if it has no policy.
    pub fn presume(&self, output: &OutputId) -> Option<Finding> {
        Some(Finding::presumed(&self.get(output), &self.policy(output)?, &self.signs(&output.device())))
    }
}

/// Policies and keepers.
impl Records {
    pub fn set_own_policies(&mut self, policies: Policies) {
        self.own = policies;
    }

    pub fn own_policies(&self) -> &Policies {
        &self.own
    }

    /// The output's policy, by this process's file and by every keeper. The first keeper's safe value stands.
    pub fn policy(&self, output: &OutputId) -> Option<Policy> {
        let own_since = self.published.as_ref().and_then(|(keeper, _)| Some(keeper.outputs.get(output)?.0));
        let others = self.other_keepers.iter().filter_map(|keeper| keeper.outputs.get(output));
        let mut all: Vec<_> = others.map(|(since, policy)| (Some(*since), policy)).collect();
        all.extend(self.own.get(output).map(|policy| (own_since, policy)));
        all.sort_by_key(|&(since, _)| (since.is_none(), since));
        all.into_iter().map(|(_, policy)| policy.clone()).reduce(|first, later| first.before(&later))
    }

    /// The outputs that have a policy.
    pub fn outputs_with_policy(&self) -> BTreeSet<OutputId> {
        let kept = self.other_keepers.iter().flat_map(|keeper| keeper.outputs.keys());
        kept.chain(self.own.keys()).cloned().collect()
    }

    pub fn devices_with_policy(&self) -> BTreeSet<DeviceName> {
        self.outputs_with_policy().iter().map(OutputId::device).collect()
    }

    /// Learns which other keepers are running now.
    pub fn load_keepers(&mut self, store: &NoteStore) {
        let own = self.published.as_ref().map(|(keeper, _)| keeper.started);
        let all = store
            .claims(ClaimKind::Outputs)
            .into_iter()
            .filter_map(|text| serde_json::from_str::<Keeper>(&text).ok());
        self.other_keepers = all.filter(|keeper| Some(keeper.started) != own).collect();
    }

    pub fn has_other_keeper(&self, output: &OutputId) -> bool {
        self.other_keepers.iter().any(|keeper| keeper.outputs.contains_key(output))
    }

    /// Whether this process is a keeper of any output of `device`.
    pub fn keeps_any_of(&self, device: &DeviceName) -> bool {
        self.published
            .iter()
            .flat_map(|(keeper, _)| keeper.outputs.keys())
            .any(|output| output.device() == *device)
    }

    /// Whether other processes on the port of `store` can see this one as the keeper of all its own policies.
    pub fn is_published(&self, store: Option<&NoteStore>) -> bool {
        match &self.published {
            None => self.own.is_empty(),
            Some((keeper, claim)) => {
                let published = keeper.outputs.iter().map(|(output, (_, policy))| (output, policy));
                published.eq(&self.own) && store.is_none_or(|store| claim.stands_in(store))
            }
        }
    }

    /// Makes this process the keeper of its own policies. It must have the port, so that two pollers cannot
    /// each take the other for an output's first keeper.
    pub fn publish(&mut self, now: Instant) -> Result<()> {
        let Some((store, _)) = self.port.clone() else { return Ok(()) };
        self.load_keepers(&store);
        let at = self.next_stamp(now);
        let earlier = self.published.as_ref().map(|(keeper, _)| keeper.clone());
        let earlier = earlier.unwrap_or(Keeper { started: at, outputs: BTreeMap::new() });
        let since = |output| earlier.outputs.get(output).map_or(at, |&(since, _)| since);
        let outputs =
            self.own.iter().map(|(output, policy)| (output.clone(), (since(output), policy.clone())));
        let keeper = Keeper { started: earlier.started, outputs: outputs.collect() };
        let claim = store.claim(ClaimKind::Outputs, &serde_json::to_string(&keeper).unwrap_or_default())?;
        for output in keeper.outputs.keys().filter(|output| !earlier.outputs.contains_key(output)) {
            if !self.has_other_keeper(output) {
                // Nobody has watched this output until now, so its device may have restarted unseen.
                self.revise(output, now, |record, at| (record.checked, record.revised) = (None, at));
            }
        }
        self.published = Some((keeper, Arc::new(claim)));
        self.save()
    }

    /// Stops being a keeper.
    pub fn withdraw(&mut self) {
        self.published = None;
    }
}
