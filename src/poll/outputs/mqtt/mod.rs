//! Readings to an MQTT broker, and commands from it. The client crate, with its runtime, is known only
//! to `bridge`, `broker`, `connection` and `failure`.

mod bridge;
mod broker;
mod command;
mod connection;
mod discovery;
mod failure;
mod login;
mod outbox;
mod publisher;
mod receipts;
#[cfg(test)]
mod subscriber;
#[cfg(test)]
mod tests;
mod tls;
mod topics;
mod url;

pub(crate) use self::broker::Broker;
pub(crate) use self::command::Answer;
pub(crate) use self::discovery::Discovery;
pub(crate) use self::login::{Login, Password};
pub(crate) use self::outbox::{Retention, Style};
pub(crate) use self::publisher::Publisher;
#[cfg(test)]
pub(crate) use self::subscriber::Subscriber;
pub(crate) use self::url::Url;
