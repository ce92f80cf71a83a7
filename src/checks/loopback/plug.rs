//! One adapter that hears itself, through a plug or an echoing transceiver.

use std::time::Duration;

use super::Results;
use crate::checks::Outcome;
use crate::line::{Char, Direction, Framing, Line, NinthBit, Tty};
use crate::link::{LATE_RELEASE, Link};
use crate::session::{Port, Target};
use crate::text::{Keyword, duration};
use crate::{Error, ErrorKind, Protocol, Result};

const PATIENCE: Duration = Duration::from_millis(500);
const SAMPLES: usize = 15;

/// What the port can show, learnt from one opening.
struct Abilities {
    rts_to_cts: Outcome,
    /// Why the release of RTS cannot be timed, and whether that leaves a doubt.
    untimed_release: Option<(&'static str, bool)>,
    /// Why the ninth bit cannot be tested.
    untested_ninth_bit: Option<&'static str>,
}

pub(crate) fn test(port: impl Fn(Protocol) -> Port, results: &mut Results) -> Result<()> {
    let abilities = Abilities::of(&port(Protocol::Pbus))?;
    results.note(None, "rts-cts", abilities.rts_to_cts.clone())?;
    let mut verdicts = Vec::new();
    for &(_, protocol) in Protocol::WORDS {
        let first = results.checks.len();
        if results
            .checks
            .iter()
            .filter_map(|check| check.outcome.failure())
            .any(|error| error.kind() == ErrorKind::Silence)
        {
            verdicts.push((protocol, Outcome::Skipped("not tested, since nothing comes back".to_owned())));
            continue;
        }
        test_protocol(protocol, port(protocol), &abilities, results)?;
        verdicts.push((
            protocol,
            verdict(
                protocol,
                results.checks[first..].iter().find_map(|check| check.outcome.failure()),
                &abilities,
            ),
        ));
    }
    verdicts.into_iter().try_for_each(|(protocol, verdict)| results.note(Some(protocol), "verdict", verdict))
}

impl Abilities {
    fn of(port: &Port) -> Result<Self> {
        let skipped = |reason: &str| Outcome::Skipped(reason.to_owned());
        let Target::Tty(path) = &port.target else {
            return Ok(Self {
                rts_to_cts: skipped("a simulated port has no CTS"),
                untimed_release: None,
                untested_ninth_bit: None,
            });
        };
        let mut tty = Tty::open(path, &port.settings)?;
        let is_pty = tty.device().is_pty();
        let mut cts_with = |on| -> Result<Option<bool>> {
            let switched = tty.set_transmitter(on)?;
            tty.sleep_until(tty.now() + Duration::from_millis(30))?;
            Ok(tty.cts().filter(|_| switched))
        };
        let rts_to_cts = match (cts_with(true)?, cts_with(false)?) {
            (Some(on), Some(off)) if on != off => Outcome::Passed("CTS follows RTS".to_owned()),
            (Some(_), Some(_)) => skipped("CTS does not move, so it is not wired to RTS"),
            _ if is_pty => skipped("a pty has no modem lines"),
            _ => skipped("RTS is not ours to switch on this port"),
        };
        let untimed_release = match tty.direction() {
            _ if is_pty => Some(("a pty has no RTS", true)),
            Direction::Kernel => Some(("the kernel switches RTS, out of our sight", false)),
            Direction::Rts | Direction::RtsInverted if tty.reports_drain() => None,
            Direction::Rts | Direction::RtsInverted => Some((
                "this driver cannot say when the last bit has left; use a self-switching adapter with --direction none",
                true,
            )),
            _ => Some(("the adapter switches itself", false)),
        };
        let in_band = is_pty || port.settings.ninth_bit == NinthBit::Escaped;
        Ok(Self {
            rts_to_cts,
            untimed_release,
            untested_ninth_bit: in_band.then_some("a pty or an escaped line has no parity bit"),
        })
    }
}

fn test_protocol(protocol: Protocol, port: Port, abilities: &Abilities, results: &mut Results) -> Result<()> {
    let mut note = |name, outcome| results.note(Some(protocol), name, outcome);
    let mut plain = port.clone();
    plain.settings.framing = Framing::eight_bit(port.settings.framing.baud);
    let mut link = plain.open()?.0;
    let all: Vec<Char> = (0..=u8::MAX).map(Char::data).collect();
    let bytes = Outcome::from(
        round_trip(&mut link, &all).map(|_| format!("all 256 values at {} baud", link.framing().baud)),
    );
    let is_dead = bytes.failure().is_some_and(|error| !matches!(error.kind(), ErrorKind::Damage));
    note("bytes", bytes)?;
    if is_dead {
        return Ok(());
    }
    let frames = Char::parse_all(match protocol {
        Protocol::Pbus => "53 5f de 6f 54 ad 03 6f de 6f 54 ed",
        Protocol::Isr => "0c a3 01 02 03 04 58 5f 5f 9a",
        Protocol::An10250 => "75 60 61 70 ff 00 60 61",
        Protocol::OneWire => "c5 e1 f0 e3 b5 e1 22 00 00 a8 e3 a5",
    })?;
    note("frames", round_trip(&mut link, &frames).map(|_| Char::show(&frames)).into())?;

    let samples: Result<Vec<_>> = (0..SAMPLES)
        .map(|_| round_trip(&mut link, &[Char::data(0x55)]).map(|delay| (delay, link.release_delay())))
        .collect();
    note(
        "latency",
        samples
            .clone()
            .and_then(|samples| latency(&link, samples.iter().map(|sample| sample.0).collect()))
            .into(),
    )?;
    if protocol != Protocol::OneWire {
        let releases: Vec<Duration> = samples.into_iter().flatten().filter_map(|sample| sample.1).collect();
        let outcome = match abilities.untimed_release {
            Some((reason, _)) => Outcome::Skipped(reason.to_owned()),
            None if releases.is_empty() => Outcome::Skipped("no release was timed".to_owned()),
            None => release(releases).into(),
        };
        note("release", outcome)?;
    }
    drop(link);
    if port.settings.framing.nine_bits {
        note(
            "ninth-bit",
            abilities
                .untested_ninth_bit
                .map_or_else(|| ninth_bit(&port), |reason| Outcome::Skipped(reason.to_owned())),
        )?;
    }
    Ok(())
}

/// Returns how much longer than their wire time the characters took to come back.
fn round_trip(link: &mut Link, sent: &[Char]) -> Result<Duration> {
    link.ignore_echo();
    link.drop_input()?;
    let began = link.now();
    link.send(sent)?;
    let (deadline, mut heard) = (link.answer_deadline(PATIENCE, 0), Vec::new());
    while heard.len() < sent.len() {
        let Some(c) = link.receive(deadline)? else { break };
        heard.push(c);
    }
    let delay = (link.now() - began).saturating_sub(link.time_of(sent.len()) + link.options().rts_lead);
    let surplus =
        if sent.len() > 1 { link.receive(link.now() + link.time_of(2) + link.delivery_lag())? } else { None };
    let seven_bits = sent.len() == heard.len()
        && sent.iter().zip(&heard).all(|(sent, heard)| sent.byte & 0x7f == heard.byte);
    let wrong = sent.iter().zip(&heard).find(|(sent, heard)| sent != heard);
    match wrong {
        _ if heard.is_empty() => Err(Error::new(ErrorKind::Silence, "nothing came back")
            .with_hint("join TX to RX with a loopback plug, or use --peer")),
        Some((sent, heard)) => {
            let cause = if seven_bits && sent.byte != heard.byte {
                "the top bit is lost: something on the way carries seven bits"
            } else {
                "check the plug, the cable and the termination"
            };
            Err(Error::damage(format!("{sent} came back as {heard}")).with_hint(cause))
        }
        None if heard.len() < sent.len() => {
            Err(Error::damage(format!("only {} of {} characters came back", heard.len(), sent.len()))
                .with_hint("check the plug and the cable"))
        }
        None => surplus.map_or(Ok(delay), |extra| {
            Err(Error::damage(format!("{extra} came back after all that was sent"))
                .with_hint("check the bias resistors, and that nothing else is on the wire"))
        }),
    }
}

/// The median, and the text that gives it with the worst.
fn spread(mut times: Vec<Duration>) -> (Duration, String) {
    times.sort();
    let (median, worst) = (times[times.len() / 2], times[times.len() - 1]);
    (median, format!("median {}, worst {}", duration::show(median), duration::show(worst)))
}

fn latency(link: &Link, delays: Vec<Duration>) -> Result<String> {
    let (median, text) = spread(delays);
    if median <= link.delivery_lag() {
        return Ok(format!("{text} beyond the wire's own time"));
    }
    Err(Error::new(ErrorKind::Io, format!("{text}: too slow for the default timeout"))
        .with_hint(format!("give --timeout {}ms", 2 * median.as_millis() + 100)))
}

fn release(delays: Vec<Duration>) -> Result<String> {
    let (median, text) = spread(delays);
    if median <= LATE_RELEASE {
        return Ok(format!("{text} after the last stop bit"));
    }
    Err(Error::new(ErrorKind::Io, format!("{text}: RTS is still on when a device may answer"))
        .with_hint("lower --rts-hold, or use --direction kernel or a self-switching adapter"))
}

/// Our own echo always comes back under the parity that it left with, so a plug shows only that
/// switching parity in mid-frame spoils nothing.
fn ninth_bit(port: &Port) -> Outcome {
    let frame =
        [Char::control(0x75), Char::data(0x60), Char::data(0xff), Char::data(0x01), Char::control(0x60)];
    match (port.open(), port.driver().and_then(|driver| driver.ninth_bit_blindness())) {
        (Err(error), _) => Outcome::Skipped(error.to_string()),
        (Ok(_), Some(why)) => Outcome::Skipped(why),
        (Ok((mut link, _)), None) => round_trip(&mut link, &frame)
            .map(|_| "parity switches in mid-frame without damage; --peer proves the bit itself".to_owned())
            .into(),
    }
}

fn verdict(protocol: Protocol, failure: Option<&Error>, abilities: &Abilities) -> Outcome {
    match (failure, abilities.untimed_release) {
        (Some(error), _) => Outcome::Failed(error.clone().about("this adapter will not do")),
        (None, Some((reason, true))) if protocol != Protocol::OneWire => {
            Outcome::Skipped(format!("data and latency are fine, but the turnaround is unproven: {reason}"))
        }
        (None, _) => Outcome::Passed("this adapter meets the timing".to_owned()),
    }
}
