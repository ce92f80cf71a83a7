//! Working out the CRC table from another master's traffic.
//!
//! A transfer with data can be found under any table, since its checksum needs none. Between such transfers stand
//! purges, unanswered calls, and pairs of a call and its "not ready". Every answer shows one entry of the table.

use std::collections::{BTreeMap, BTreeSet};

use super::codec;
use super::codec::{Address, Call, Check, PACKET, Purge, Transfer};
use super::identify::Candidate;
use crate::line::Char;

/// More different transfers with one unit would only take longer to try.
const MOST_TRANSFERS_OF_A_UNIT: usize = 64;

/// What stands next to a stretch of traffic that has no transfer with data in it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Boundary {
    Transfer,
    Purge,
    EndOfRecording,
}

/// What a stretch of traffic shows, whatever its table.
#[derive(Debug, Default)]
pub(crate) struct Overheard {
    /// The different transfers of each unit, with how often each came.
    transfers: BTreeMap<Address, BTreeMap<Transfer, usize>>,
    /// How often each byte followed each call, outside those transfers. Some of these calls are really answers.
    pairs: BTreeMap<(Call, u8), usize>,
    /// How often each answer followed each call, where it is known which of the two is the call.
    sure_pairs: BTreeMap<(Call, u8), usize>,
    /// The calls that were seen to get an answer.
    answered: BTreeSet<Call>,
}

/// Finds transfers by their checksums, which other characters pass too now and then. A true call gets the same answer
/// each time, so of two transfers that overlap, the one whose call and answer are more common is the true one.
struct TransferFinder<'a> {
    traffic: &'a [u8],
    openings: BTreeMap<(Call, u8), usize>,
}

impl<'a> TransferFinder<'a> {
    fn new(traffic: &'a [u8]) -> Self {
        let mut finder = Self { traffic, openings: BTreeMap::new() };
        for place in 0..traffic.len() {
            if let Some(transfer) = finder.checksummed_at(place) {
                *finder.openings.entry((transfer.call, transfer.ready)).or_default() += 1;
            }
        }
        finder
    }

    fn checksummed_at(&self, place: usize) -> Option<Transfer> {
        codec::checksummed_transfer(self.traffic.get(place..)?)
    }

    fn at(&self, place: usize) -> Option<Transfer> {
        let times = |transfer: Transfer| self.openings.get(&(transfer.call, transfer.ready));
        let transfer = self.checksummed_at(place)?;
        let mut rivals = (place + 1..place + 2 + PACKET).filter_map(|inside| self.checksummed_at(inside));
        rivals.all(|rival| times(rival) <= times(transfer)).then_some(transfer)
    }
}

/// How well a candidate explains the traffic.
struct Fit {
    transfers: usize,
    pairs: usize,
}

impl Overheard {
    pub fn new(traffic: &[u8]) -> Self {
        let (mut heard, finder) = (Self::default(), TransferFinder::new(traffic));
        let (mut before, mut stretch_start, mut place) = (Boundary::EndOfRecording, 0, 0);
        while place < traffic.len() {
            let rest = &traffic[place..];
            let (boundary, length) = if let Some(transfer) = finder.at(place) {
                heard.note_transfer(transfer);
                let closing = if matches!(transfer.call, Call::Write(_)) { 2 } else { 0 };
                (Boundary::Transfer, 2 + PACKET + closing)
            } else if [Purge::Nulls, Purge::Spoiled].iter().any(|purge| rest.starts_with(&purge.bytes())) {
                (Boundary::Purge, 1 + rest[1..].iter().take_while(|&&byte| byte == 0).count())
            } else {
                place += 1;
                continue;
            };
            heard.note_stretch(before, &traffic[stretch_start..place], boundary);
            place = traffic.len().min(place + length);
            (before, stretch_start) = (boundary, place);
        }
        heard.note_stretch(before, &traffic[stretch_start..], Boundary::EndOfRecording);
        heard
    }

    fn note_transfer(&mut self, transfer: Transfer) {
        self.answered.insert(transfer.call);
        let of_unit = self.transfers.entry(transfer.call.unit()).or_default();
        if of_unit.len() < MOST_TRANSFERS_OF_A_UNIT || of_unit.contains_key(&transfer) {
            *of_unit.entry(transfer).or_default() += 1;
        }
    }

    fn note_stretch(&mut self, before: Boundary, stretch: &[u8], after: Boundary) {
        for pair in stretch.windows(2) {
            if let Some(call) = Call::decode(pair[0]) {
                *self.pairs.entry((call, pair[1])).or_default() += 1;
            }
        }
        // Calls and answers alternate. An odd character is an unanswered call before a purge, or a pair that the
        // recording cuts in half. Anywhere else it hides which characters are the calls.
        let is_odd = stretch.len() % 2 == 1;
        let in_pairs = match (before, after) {
            _ if !is_odd => stretch,
            (_, Boundary::Purge | Boundary::EndOfRecording) => stretch,
            (Boundary::EndOfRecording, _) => &stretch[1..],
            _ => &[],
        };
        // Before the first boundary, the end of a transfer could pass for pairs.
        let cut_transfer = if before == Boundary::EndOfRecording && after != before { 2 + PACKET } else { 0 };
        for pair in in_pairs.get(cut_transfer..).unwrap_or_default().chunks_exact(2) {
            let Some(call) = Call::decode(pair[0]) else { continue };
            self.answered.insert(call);
            *self.sure_pairs.entry((call, pair[1])).or_default() += 1;
        }
    }

    /// The units that were seen in a transfer with data.
    pub fn units(&self) -> Vec<Address> {
        self.transfers.keys().copied().collect()
    }

    /// How many of the table's entries the answers of `unit` show, or those of all units.
    pub fn entries_seen(&self, unit: Option<Address>) -> usize {
        self.answered.iter().filter(|&&call| concerns(unit, call)).count()
    }

    /// The candidates that explain the traffic of `unit` best, or that of all units.
    pub fn candidates(&self, unit: Option<Address>) -> Vec<Candidate> {
        let fits = |(candidate, check): (Candidate, Check)| Some((candidate, self.fit(&check, unit)?));
        let mut fitting: Vec<(Candidate, Fit)> = Candidate::all().into_iter().filter_map(fits).collect();
        let most_transfers = fitting.iter().map(|(_, fit)| fit.transfers).max().unwrap_or(0);
        fitting.retain(|(_, fit)| fit.transfers == most_transfers);
        // One pair more can be chance, and must not make one of several candidates look certain.
        let most_pairs = fitting.iter().map(|(_, fit)| fit.pairs).max().unwrap_or(0);
        fitting
            .into_iter()
            .filter(|(_, fit)| fit.pairs + 1 >= most_pairs)
            .map(|(candidate, _)| candidate)
            .collect()
    }

    /// `None` if too much of the traffic contradicts the check. A little may, since it can be damaged.
    fn fit(&self, check: &Check, unit: Option<Address>) -> Option<Fit> {
        let is_not_ready =
            |call: u8, answer: u8| Call::decode(call).is_some_and(|call| check.ready(call) == !answer);
        let (mut transfers, mut misfits) = (0, 0);
        for &Transfer { call, ready, packet } in self.transfers.values().flat_map(BTreeMap::keys) {
            // A row of "not ready" pairs passes the checksum now and then.
            let is_pairs = (is_not_ready(packet[0], packet[1]) && is_not_ready(packet[2], packet[3]))
                || (is_not_ready(ready, packet[0]) && is_not_ready(packet[1], packet[2]));
            match check.ready(call) == ready && check.open(call, packet).is_ok() {
                _ if !concerns(unit, call) => {}
                true => transfers += 1,
                false => misfits += usize::from(!is_pairs),
            }
        }
        let count = |call| self.pairs.get(&(call, !check.ready(call))).copied().unwrap_or(0);
        let pairs =
            (0..=u8::MAX).filter_map(Call::decode).filter(|&call| concerns(unit, call)).map(count).sum();
        let is_enough = transfers > 0 || self.are_most_pairs(pairs, unit);
        (2 * misfits <= transfers && is_enough).then_some(Fit { transfers, pairs })
    }

    fn are_most_pairs(&self, count: usize, unit: Option<Address>) -> bool {
        let counted: usize =
            self.pairs.iter().filter(|((call, _), _)| concerns(unit, *call)).map(|(_, times)| times).sum();
        // With no unit to go by, each answer was counted as a call too.
        let true_pairs = if unit.is_some() { counted } else { counted / 2 };
        2 * count > true_pairs
    }

    /// How many characters have the pattern of a master's polling: they are in a transfer, or in a pair that repeats.
    pub fn regular_characters(&self) -> usize {
        let transfers: usize = self.transfers.values().flat_map(BTreeMap::values).sum();
        let could_be_glitch = |byte: u8| Char::data(byte).could_be_glitch();
        let repeats = |(&(call, answer), &times): (&(Call, u8), &usize)| {
            // In other regular noise, the same byte stands now in a call's place and now in an answer's.
            let is_call_too = Call::decode(answer).is_some_and(|call| self.answered.contains(&call));
            (times > 1 && !is_call_too && !could_be_glitch(call.byte()) && !could_be_glitch(answer))
                .then_some(times)
        };
        transfers * (2 + PACKET) + 2 * self.sure_pairs.iter().filter_map(repeats).sum::<usize>()
    }
}

fn concerns(unit: Option<Address>, call: Call) -> bool {
    unit.is_none_or(|unit| unit == call.unit())
}
