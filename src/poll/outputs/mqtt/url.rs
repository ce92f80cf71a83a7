//! `mqtt://[USER@]HOST[:PORT][/PREFIX]`.

use std::fmt;

use super::topics::Prefix;
use crate::line::net::Address;
use crate::text::Keyword;
use crate::{Error, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Security {
    Plain,
    Tls,
}

impl Keyword for Security {
    const WORDS: &'static [(&'static str, Self)] = &[("mqtt", Self::Plain), ("mqtts", Self::Tls)];
}

impl Security {
    fn usual_port(self) -> u16 {
        match self {
            Self::Plain => 1883,
            Self::Tls => 8883,
        }
    }
}

/// It prints as the broker alone, without the user and the prefix.
#[derive(Clone, Debug)]
pub(crate) struct Url {
    pub(super) security: Security,
    pub(super) address: Address,
    pub(super) prefix: Prefix,
    pub user: Option<String>,
}

impl Url {
    /// No error repeats the whole text, which may hold a password.
    pub fn parse(text: &str) -> Result<Self> {
        if holds_password(text) {
            return Err(Error::request(
                "the URL may not hold a password, since every user can read a command line",
            )
            .with_hint("set MULTIDROP_MQTT_PASSWORD, or give --mqtt-password-file"));
        }
        Self::parse_parts(text)
            .map_err(|error| error.with_hint("write mqtt://HOST[:PORT][/PREFIX], or mqtts://... for TLS"))
    }

    fn parse_parts(text: &str) -> Result<Self> {
        let (scheme, rest) = text.split_once("://").ok_or_else(|| Error::request("this is not a URL"))?;
        let security = Security::from_word(scheme)?;
        if rest.contains('?') {
            return Err(Error::request("the URL takes no options after a `?`"));
        }
        let (authority, path) = rest.split_once('/').unwrap_or((rest, ""));
        let (user, address) = authority.rsplit_once('@').unwrap_or(("", authority));
        Ok(Self {
            security,
            address: Address::parse(address, Some(security.usual_port()))?,
            prefix: match path.trim_end_matches('/') {
                "" => Prefix::of_this_host(),
                path => Prefix::parse(path)?,
            },
            user: (!user.is_empty()).then(|| user.to_owned()),
        })
    }
}

fn holds_password(url: &str) -> bool {
    let rest = url.split_once("://").map_or(url, |(_, rest)| rest);
    rest.rsplit_once('@').is_some_and(|(login, _)| login.contains(':'))
}

impl fmt::Display for Url {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}://{}", self.security.word(), self.address)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_is_left_out_has_its_default() {
        let host = Prefix::of_this_host().to_string();
        assert!(host.starts_with("multidrop/"));
        for (text, broker, user, prefix) in [
            ("mqtt://hub", "mqtt://hub:1883", None, &*host),
            ("mqtts://ann@hub/", "mqtts://hub:8883", Some("ann"), &*host),
            ("mqtt://[::1]:7/site/the cellar/", "mqtt://[::1]:7", None, "site/the cellar"),
        ] {
            let url = Url::parse(text).unwrap();
            assert_eq!(
                (&*url.to_string(), url.user.as_deref(), &*url.prefix.to_string()),
                (broker, user, prefix)
            );
        }
    }

    #[test]
    fn each_mistake_is_named_and_no_password_is_repeated() {
        for (text, words) in [
            ("hub:1883", "not a URL"),
            ("ws://hub", "not one of: mqtt, mqtts"),
            ("mqtt://hub:port", "not a TCP port"),
            ("mqtt:///site", "the host is missing"),
            ("mqtt://hub/site/#", "may not hold"),
            ("mqtt://hub/$SYS", "may not start"),
            ("mqtt://hub/homeassistant/", "Home Assistant's own"),
            ("mqtt://ann:secret@hub", "may not hold a password"),
            ("mqtt://ann:secret/@@hub", "may not hold a password"),
            ("mqtt://hub?password=secret", "no options"),
        ] {
            let message = Url::parse(text).unwrap_err().on_one_line();
            assert!(message.contains(words) && !message.contains("secret"), "{text}: {message}");
        }
    }
}
