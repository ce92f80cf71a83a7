//! The library's one error type, split by who is at fault.

use std::fmt::Display;

/// The result of anything that can fail in this library.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Who is at fault. This decides what is retried and the programs' exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// Bad arguments or a bad file. Nothing was sent.
    Request,
    /// No answer came.
    Silence,
    /// The answer was damaged or wrong.
    Damage,
    /// What we sent came back changed.
    Collision,
    /// The 1-Wire line is held low.
    Shorted,
    /// The port or adapter is missing, forbidden, unplugged or of the wrong kind.
    Port,
    /// Another process kept the port for longer than we would wait.
    Busy,
    /// The unit answered that it is not ready.
    NotReady,
    /// The switch panel is locked.
    Locked,
    /// A change may or may not have happened, or data may be missing.
    Unknown,
    /// A file could not be read or written.
    Io,
    /// A stop was requested, usually by a signal.
    Interrupted,
    /// A newer command took the place of this one, which was not sent.
    Superseded,
}

impl ErrorKind {
    /// The stable word under which scripts see this kind.
    pub fn word(self) -> &'static str {
        match self {
            Self::Request => "usage",
            Self::Silence => "timeout",
            Self::Damage => "damaged",
            Self::Collision => "collision",
            Self::Shorted => "shorted",
            Self::Port => "port",
            Self::Busy => "busy",
            Self::NotReady => "not-ready",
            Self::Locked => "locked",
            Self::Unknown => "unknown-outcome",
            Self::Io => "io",
            Self::Interrupted => "interrupted",
            Self::Superseded => "superseded",
        }
    }
}

/// What happened and, where we know, what to try.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    kind: ErrorKind,
    message: String,
    hint: Option<String>,
    /// The original kind, from before `leaves_unknown` changed it.
    cause: ErrorKind,
    /// Whether a request with a side effect had gone out before the failure.
    follows_change: bool,
}

impl Error {
    /// An error of `kind`. Other crates need this to implement [`Line`](crate::line::interface::Line).
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into(), hint: None, cause: kind, follows_change: false }
    }

    /// Who is at fault.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// What to try next.
    pub fn hint(&self) -> Option<&str> {
        self.hint.as_deref()
    }

    /// Whether the request may have had its effect all the same, so that repeating it could do that twice.
    pub fn may_have_run(&self) -> bool {
        self.follows_change || self.kind == ErrorKind::Unknown
    }

    /// Whether a missing answer caused the error, even if its kind has since become `Unknown`.
    pub(crate) fn met_silence(&self) -> bool {
        self.cause == ErrorKind::Silence
    }

    pub(crate) fn request(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Request, message)
    }

    pub(crate) fn damage(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Damage, message)
    }

    pub(crate) fn port(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Port, message)
    }

    /// Adds advice after any that a lower layer gave, which is the more specific.
    pub(crate) fn with_hint(mut self, hint: impl Into<String>) -> Self {
        let hint = hint.into();
        self.hint = Some(match self.hint.take() {
            Some(earlier) => format!("{earlier}\n{hint}"),
            None => hint,
        });
        self
    }

    /// Drops the advice of lower layers, for a caller that knows the true cause.
    pub(crate) fn without_hints(self) -> Self {
        Self { hint: None, ..self }
    }

    /// Adds advice that goes before any other.
    pub(crate) fn with_first_hint(mut self, hint: impl Into<String>) -> Self {
        let others = self.hint.replace(hint.into());
        others.into_iter().fold(self, Self::with_hint)
    }

    /// Adds `-s PORT` to the commands that the hints suggest, so that they can be pasted.
    pub(crate) fn on_port(mut self, port: &str) -> Self {
        self.hint = self.hint.take().map(|hint| with_port_option(&hint, port));
        self
    }

    /// The message and its hints on one line, for a log or a table.
    pub(crate) fn on_one_line(&self) -> String {
        self.hint().map_or(self.to_string(), |hint| format!("{self}; {}", hint.replace('\n', "; ")))
    }

    /// Names the device or file that the message is about.
    pub(crate) fn about(mut self, subject: impl Display) -> Self {
        self.message = format!("{subject}: {}", self.message);
        self
    }

    /// Appends a clause to the message, such as how far the work had got.
    pub(crate) fn and(mut self, progress: impl Display) -> Self {
        self.message = format!("{}; {progress}", self.message);
        self
    }

    /// Marks a failure that came after a request with a side effect had gone out.
    pub(crate) fn after_change(mut self) -> Self {
        self.follows_change = true;
        self
    }

    /// Turns a failure that followed a side effect into an unknown outcome. Advice on silence still
    /// holds, since the device may simply be absent.
    pub(crate) fn leaves_unknown(mut self, doubt: impl Display) -> Self {
        if !self.met_silence() {
            self.hint = None;
        }
        self.kind = ErrorKind::Unknown;
        self.message = format!("{doubt} ({})", self.message);
        self
    }

    /// Whether the wire is to blame, so that another attempt might succeed.
    pub(crate) fn is_wire_fault(&self) -> bool {
        use ErrorKind::{Collision, Damage, Shorted, Silence};
        matches!(self.kind, Silence | Damage | Collision | Shorted)
    }
}

/// Separates a wire fault, after which the work can go on, from an error that ends it. The wire fault is the
/// inner error.
pub(crate) fn split_wire_fault<T>(outcome: Result<T>) -> Result<Result<T>> {
    match outcome {
        Err(error) if !error.is_wire_fault() => Err(error),
        outcome => Ok(outcome),
    }
}

/// How the commands that take `-s` begin.
const TAKE_A_PORT: [&str; 6] = [
    "pbus ",
    "multidrop pbus ",
    "multidrop isr ",
    "multidrop an10250 ",
    "multidrop onewire ",
    "multidrop loopback ",
];

/// Puts `-s PORT` into each command between backticks that needs a port and names none.
pub(crate) fn with_port_option(text: &str, port: &str) -> String {
    let complete = |(place, piece): (usize, &str)| {
        let words = format!("{piece} ");
        let is_quoted = place % 2 == 1;
        match TAKE_A_PORT.iter().find(|start| words.starts_with(**start)) {
            Some(start) if is_quoted && !words.contains(" -s ") => {
                let (program, rest) = piece.split_at(start.len() - 1);
                format!("{program} -s {}{rest}", for_a_shell(port))
            }
            _ => piece.to_owned(),
        }
    };
    text.split('`').enumerate().map(complete).collect::<Vec<_>>().join("`")
}

fn for_a_shell(word: &str) -> String {
    if word.chars().all(|c| c.is_alphanumeric() || "/:._-+@=,".contains(c)) {
        return word.to_owned();
    }
    format!("'{}'", word.replace('\'', r"'\''"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_commands_that_lack_a_port_get_one() {
        for (hint, port, wanted) in [
            (
                "`pbus -d 4 ping` or `multidrop loopback`",
                "sim",
                "`pbus -s sim -d 4 ping` or `multidrop loopback -s sim`",
            ),
            ("`multidrop isr scan`", "tcp://[::1]:1", "`multidrop isr -s 'tcp://[::1]:1' scan`"),
            ("`pbus scan`", "it's", r"`pbus -s 'it'\''s' scan`"),
        ] {
            assert_eq!(with_port_option(hint, port), wanted);
            assert_eq!(with_port_option(wanted, port), wanted);
        }
        let unchanged = "pbus is `multidrop ports`, not `scan`";
        assert_eq!(with_port_option(unchanged, "sim"), unchanged);
    }
}
