//! The user and the password for a broker. Neither type can be printed.

use std::path::Path;

use crate::text::file;
use crate::{Error, Result};

/// MQTT gives a text two bytes for its length.
const LONGEST: usize = u16::MAX as usize;

pub(crate) struct Password(pub String);

impl Password {
    /// The file's one line, without its line end.
    pub fn load(path: &Path) -> Result<Self> {
        file::load(path, |text| match text.trim_end_matches(['\r', '\n']) {
            "" => Err(Error::request("the file is empty; it must hold the password")),
            line if line.contains('\n') => {
                Err(Error::request("the file must hold only the password, on one line"))
            }
            line => Ok(Self(line.to_owned())),
        })
    }
}

pub(crate) struct Login {
    pub(super) user: String,
    pub(super) password: Password,
}

impl Login {
    /// `None` for a broker that asks for neither.
    pub fn of(user: Option<String>, password: Option<Password>) -> Result<Option<Self>> {
        let login = match (user, password) {
            (None, None) => return Ok(None),
            (None, Some(_)) => {
                return Err(Error::request("there is a password for the broker, but no user")
                    .with_hint("give --mqtt-user, or set MULTIDROP_MQTT_USER"));
            }
            (Some(user), password) => Self { user, password: password.unwrap_or(Password(String::new())) },
        };
        if login.user.len() > LONGEST || login.password.0.len() > LONGEST {
            return Err(Error::request("the user or the password is too long for MQTT"));
        }
        Ok(Some(login))
    }
}
