//! Why a connection to the broker failed, in the user's terms.

use std::io;

use rumqttc::{ConnectReturnCode, ConnectionError, StateError, TlsError};
use rustls::CertificateError;

use crate::{Error, ErrorKind};

const CHECK_THE_SCHEME: &str = "check the port, and whether it wants mqtt:// or mqtts://";

fn failed(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Io, message)
}

/// The length of a message that was too large to take in, if that is what ended the connection.
pub(super) fn oversized(error: &ConnectionError) -> Option<usize> {
    use rumqttc::Error::PayloadSizeLimitExceeded;
    match error {
        ConnectionError::MqttState(StateError::Deserialization(PayloadSizeLimitExceeded(length))) => {
            Some(*length)
        }
        _ => None,
    }
}

pub(super) fn explain(error: &ConnectionError) -> Error {
    if let Some(length) = oversized(error) {
        return failed(format!("it sent a message of {length} bytes, which is too large to take in"));
    }
    match error {
        ConnectionError::ConnectionRefused(code) => refused(*code),
        ConnectionError::Tls(TlsError::Io(cause)) => in_handshake(cause),
        ConnectionError::Io(cause)
        | ConnectionError::MqttState(StateError::Deserialization(rumqttc::Error::Io(cause))) => {
            failed(cause.to_string())
        }
        ConnectionError::NetworkTimeout
        | ConnectionError::FlushTimeout
        | ConnectionError::MqttState(StateError::AwaitPingResp) => failed("it does not answer"),
        ConnectionError::MqttState(StateError::ConnectionAborted) => failed("it closed the connection"),
        // The crate would print the packet, and an echo of our own holds the password.
        ConnectionError::NotConnAck(_) | ConnectionError::MqttState(StateError::Deserialization(_)) => {
            failed("it does not answer in MQTT").with_hint(CHECK_THE_SCHEME)
        }
        other => failed(other.to_string()),
    }
}

fn refused(code: ConnectReturnCode) -> Error {
    match code {
        ConnectReturnCode::BadUserNamePassword | ConnectReturnCode::NotAuthorized => {
            failed("it refused the login")
                .with_hint("check --mqtt-user, and MULTIDROP_MQTT_PASSWORD or --mqtt-password-file")
        }
        ConnectReturnCode::RefusedProtocolVersion => failed("it does not speak MQTT 3.1.1"),
        ConnectReturnCode::BadClientId => failed("it refused our client id"),
        _ => failed("it says that it is out of service"),
    }
}

fn in_handshake(cause: &io::Error) -> Error {
    let hint = match cause.get_ref().and_then(|inner| inner.downcast_ref()) {
        Some(rustls::Error::InvalidCertificate(flaw)) => cure_for(flaw),
        _ => CHECK_THE_SCHEME,
    };
    failed(format!("TLS failed: {cause}")).with_hint(hint)
}

fn cure_for(flaw: &CertificateError) -> &'static str {
    use CertificateError::{
        BadSignature, ExpiredContext, NotValidForNameContext, NotValidYetContext, UnknownIssuer,
    };
    match flaw {
        UnknownIssuer | BadSignature => {
            "give the certificate of the authority that signed it, as --mqtt-ca FILE"
        }
        NotValidForNameContext { .. } => {
            "the URL's host must be one of the certificate's subjectAltName entries"
        }
        ExpiredContext { .. } | NotValidYetContext { .. } => {
            "check this host's clock, or renew the certificate"
        }
        _ => {
            "the broker needs a version 3 certificate with a subjectAltName, which is not the authority's own"
        }
    }
}
