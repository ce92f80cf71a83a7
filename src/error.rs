//! The library's one error type, split by who is at fault.

use std::fmt::{self, Display};

use crate::text::command;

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
#[derive(Clone, PartialEq, Eq, thiserror::Error)]
#[error("{}", .0.message)]
pub struct Error(Box<Details>);

/// Boxed, since every `?` in the program would otherwise carry the code to copy all of it.
#[derive(Clone, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    message: String,
    hint: Option<String>,
    /// The kind that it began as, before it left an outcome unknown.
    cause: ErrorKind,
    follows_change: bool,
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Details { kind, message, hint, cause, follows_change } = &*self.0;
        f.debug_struct("Error")
            .field("kind", kind)
            .field("message", message)
            .field("hint", hint)
            .field("cause", cause)
            .field("follows_change", follows_change)
            .finish()
    }
}

impl Error {
    /// An error of `kind`. Other crates need this to implement [`Line`](crate::line::Line).
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new(Details {
            kind,
            message: message.into(),
            hint: None,
            cause: kind,
            follows_change: false,
        }))
    }

    /// Who is at fault.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// What to try next.
    pub fn hint(&self) -> Option<&str> {
        self.0.hint.as_deref()
    }

    /// Whether the request may have had its effect all the same, so that repeating it could do that twice.
    pub fn may_have_run(&self) -> bool {
        self.0.follows_change || self.0.kind == ErrorKind::Unknown
    }

    /// Whether it came of a missing answer, also where that left an outcome unknown.
    pub(crate) fn met_silence(&self) -> bool {
        self.0.cause == ErrorKind::Silence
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
        self.0.hint = Some(match self.0.hint.take() {
            Some(earlier) => format!("{earlier}\n{hint}"),
            None => hint,
        });
        self
    }

    /// Adds advice that goes before any other.
    pub(crate) fn with_first_hint(mut self, hint: impl Into<String>) -> Self {
        let others = self.0.hint.replace(hint.into());
        others.into_iter().fold(self, Self::with_hint)
    }

    /// Completes the commands that its hints suggest.
    pub(crate) fn on_port(mut self, port: &str) -> Self {
        self.0.hint = self.0.hint.take().map(|hint| command::on_port(&hint, port));
        self
    }

    /// The message and its hints, for where there is no room for a line each.
    pub(crate) fn on_one_line(&self) -> String {
        self.hint().map_or(self.to_string(), |hint| format!("{self}; {}", hint.replace('\n', "; ")))
    }

    /// Names the device or file that the message is about.
    pub(crate) fn about(mut self, subject: impl Display) -> Self {
        self.0.message = format!("{subject}: {}", self.0.message);
        self
    }

    /// Adds what had been done by the time of the failure.
    pub(crate) fn and(mut self, progress: impl Display) -> Self {
        self.0.message = format!("{}; {progress}", self.0.message);
        self
    }

    /// Marks a failure that came after a request with a side effect had gone out.
    pub(crate) fn after_change(mut self) -> Self {
        self.0.follows_change = true;
        self
    }

    /// Turns a failure that followed a side effect into an unknown outcome. Advice on silence still
    /// holds, since the device may simply be absent.
    pub(crate) fn leaves_unknown(mut self, doubt: impl Display) -> Self {
        if !self.met_silence() {
            self.0.hint = None;
        }
        self.0.kind = ErrorKind::Unknown;
        self.0.message = format!("{doubt} ({})", self.0.message);
        self
    }

    /// Whether the wire is to blame, so that another attempt might succeed.
    pub(crate) fn is_wire_fault(&self) -> bool {
        use ErrorKind::{Collision, Damage, Shorted, Silence};
        matches!(self.0.kind, Silence | Damage | Collision | Shorted)
    }
}

/// Warns that a fault on the wire may have doubled or lost data. The status does not show that, so this is
/// logged as an error, which `--quiet` keeps.
pub(crate) fn warn_of_harm(message: impl Display) {
    log::error!("warning: {message}");
}
