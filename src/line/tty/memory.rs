//! What a run must know of the runs before it, and cannot read from the port: opening raises RTS, and
//! the kernel forgets RS-485 settings that are turned off. It is kept until a reboot.

use super::sys::Rs485;
use crate::line::share::{Identity, SharedFile, Topic, boot_id};
use crate::text::{Keyword, join};

/// How RTS should stay between runs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Rest {
    #[default]
    Unknown,
    Low,
    High,
    /// High, and DTR too, because an adapter that lives on them has answered.
    Powered,
}

impl Keyword for Rest {
    const WORDS: &'static [(&'static str, Self)] =
        &[("unknown", Self::Unknown), ("low", Self::Low), ("high", Self::High), ("powered", Self::Powered)];
}

/// What we have done to kernel RS-485 mode.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum KernelMode {
    #[default]
    Untouched,
    /// We turned it on with default settings, so turning it off again loses nothing.
    Guessed,
    /// We turned these settings off, and owe them back.
    Suspended(Rs485),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Facts {
    pub rest: Rest,
    pub kernel_mode: KernelMode,
}

impl Facts {
    fn encode(self) -> String {
        let kernel_mode = match self.kernel_mode {
            KernelMode::Untouched => "untouched".to_owned(),
            KernelMode::Guessed => "guessed".to_owned(),
            KernelMode::Suspended(mode) => format!("{} {}", mode.flags, join(mode.delays_and_addresses, " ")),
        };
        format!("{} {kernel_mode}", self.rest.word())
    }

    fn decode(text: &str) -> Option<Self> {
        let (rest, kernel_mode) = text.split_once(' ')?;
        let kernel_mode = match kernel_mode {
            "untouched" => KernelMode::Untouched,
            "guessed" => KernelMode::Guessed,
            numbers => {
                let numbers: Vec<u32> =
                    numbers.split(' ').map(|word| word.parse().ok()).collect::<Option<_>>()?;
                let (&flags, others) = numbers.split_first()?;
                KernelMode::Suspended(Rs485 { flags, delays_and_addresses: others.try_into().ok()? })
            }
        };
        Some(Self { rest: Rest::from_word(rest).ok()?, kernel_mode })
    }
}

/// One port's [`Facts`]. The default keeps them for this run only.
#[derive(Default)]
pub(super) struct Memory {
    file: Option<SharedFile>,
    facts: Facts,
}

impl Memory {
    pub fn open(identity: &Identity) -> Self {
        let file = SharedFile::open(&identity.name, Topic::Pins);
        let file = file.inspect_err(|error| log::warn!("{error}")).ok();
        let facts = file.as_ref().and_then(|file| Facts::decode(file.read(boot_id())?.get(1)?));
        Self { file, facts: facts.unwrap_or_default() }
    }

    pub fn facts(&self) -> Facts {
        self.facts
    }

    pub fn set_rest(&mut self, rest: Rest) {
        self.store(Facts { rest, ..self.facts });
    }

    pub fn set_kernel_mode(&mut self, kernel_mode: KernelMode) {
        self.store(Facts { kernel_mode, ..self.facts });
    }

    fn store(&mut self, facts: Facts) {
        if std::mem::replace(&mut self.facts, facts) != facts
            && let Some(file) = &self.file
            && let Err(cause) = file.write(&format!("{}\n{}", boot_id(), facts.encode()))
        {
            log::warn!("cannot record the state of RTS: {cause}");
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn facts_survive_being_written_and_damaged_ones_are_refused() {
        let mode = Rs485 { flags: 5, delays_and_addresses: [2, 3, 0, 0, 0, 0, 0] };
        let facts = Facts { rest: Rest::Powered, kernel_mode: KernelMode::Suspended(mode) };
        assert_eq!(facts.encode(), "powered 5 2 3 0 0 0 0 0");
        for kernel_mode in [KernelMode::Untouched, KernelMode::Guessed, KernelMode::Suspended(mode)] {
            let facts = Facts { kernel_mode, ..facts };
            assert_eq!(Facts::decode(&facts.encode()), Some(facts));
        }
        assert_eq!(["", "low", "low 5 2", "up guessed"].map(Facts::decode), [None; 4]);
    }
}
