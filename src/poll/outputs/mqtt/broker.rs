//! How to connect to a broker.

use std::path::Path;
use std::time::Duration;

use rumqttc::{Client, Connection, LastWill, MqttOptions, NetworkOptions, QoS, TlsConfiguration, Transport};

use super::login::Login;
use super::outbox::OFFLINE;
use super::tls;
use super::url::{Security, Url};
use crate::{Error, Result};

/// The broker publishes the will after one and a half times this much silence.
const KEEP_ALIVE: Duration = Duration::from_secs(10);
const CONNECT_PATIENCE_SECONDS: u64 = 8;
/// How many messages the client may hold. The outbox keeps the rest, and keeps them fresh.
const CLIENT_ROOM: usize = 32;
/// A larger message ends the connection, so this is far above any that we would accept.
const LARGEST_PACKET: usize = 16 * 1024 * 1024;

/// A broker, and all that it takes to connect to it.
pub(crate) struct Broker {
    pub(super) url: Url,
    options: MqttOptions,
}

impl Broker {
    /// Reads the certificates, but does not connect.
    pub fn new(url: Url, login: Option<Login>, authorities: Option<&Path>) -> Result<Self> {
        let mut options = MqttOptions::new(url.prefix.client_id(), &url.address.host, url.address.port);
        options
            .set_keep_alive(KEEP_ALIVE)
            // A lasting session would keep commands for us, and hand them over long after they were given.
            .set_clean_session(true)
            .set_max_packet_size(LARGEST_PACKET, LARGEST_PACKET)
            .set_last_will(LastWill::new(url.prefix.status(), OFFLINE, QoS::AtLeastOnce, true));
        if let Some(Login { user, password }) = login {
            options.set_credentials(user, password.0);
        }
        if url.security == Security::Tls {
            options.set_transport(Transport::Tls(TlsConfiguration::Rustls(tls::configuration(authorities)?)));
        } else if authorities.is_some() {
            return Err(Error::request("--mqtt-ca is given, but mqtt:// does not use TLS")
                .with_hint("write mqtts://"));
        }
        Ok(Self { url, options })
    }

    /// Each connection gets a new client, because an old one would send what it had queued.
    pub(super) fn client(&self) -> (Client, Connection) {
        let (client, mut connection) = Client::new(self.options.clone(), CLIENT_ROOM);
        let mut network = NetworkOptions::new();
        network.set_tcp_nodelay(true);
        network.set_connection_timeout(CONNECT_PATIENCE_SECONDS);
        connection.eventloop.set_network_options(network);
        (client, connection)
    }
}
