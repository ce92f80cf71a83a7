//! Logins and TLS.

use crate::mosquitto::Mosquitto;
use crate::relay::listen;
use crate::site::{DOOR, LAMP, file};
use crate::support::{Ended, Sandbox, project};

const PASSWORD: &str = "s3cret word";

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("plant.toml", file("sim", "1s", &[DOOR]));
    sandbox.write("password", format!("{PASSWORD}\n"));
    sandbox
}

/// One round with all logging on, which must never show the password.
fn poll(sandbox: &Sandbox, variables: &str, options: &str) -> Ended {
    let ended = sandbox.run(&format!("RUST_LOG=trace {variables} multidrop poll plant.toml -n 1 {options}"));
    assert!(!format!("{ended:?}").contains("s3cret"), "{ended:#?}");
    ended
}

#[test]
fn bad_options_are_refused_before_anything_starts() {
    let (sandbox, (listener, port)) = (sandbox(), listen());
    for (options, words) in [
        (format!("mqtt://ann:s3cret@127.0.0.1:{port}"), "may not hold a password"),
        (format!("mqtt://127.0.0.1:{port} --mqtt-password-file password"), "no user"),
        (format!("mqtt://127.0.0.1:{port} --mqtt-ca password"), "does not use TLS"),
        (format!("mqtts://127.0.0.1:{port} --mqtt-ca password"), "holds no certificate"),
    ] {
        assert_eq!(poll(&sandbox, "", &format!("--mqtt {options}")).fails(2, words).stdout, "");
    }
    poll(&sandbox, "", "--home-assistant").fails(2, "--mqtt");
    poll(&sandbox, "", &format!("--mqtt mqtt://127.0.0.1:{port} --check")).ok();
    listener.set_nonblocking(true).unwrap();
    assert!(listener.accept().is_err());
}

#[test]
fn a_server_that_echoes_the_login_does_not_get_it_into_the_log() {
    let (listener, port) = listen();
    std::thread::spawn(move || {
        for client in listener.incoming().flatten() {
            let _ = std::io::copy(&mut &client, &mut &client);
        }
    });
    let options = format!("--mqtt mqtt://ann@127.0.0.1:{port} --mqtt-password-file password");
    poll(&sandbox(), "", &options).fails(1, "does not answer in MQTT");
}

#[test]
#[ignore = "needs mosquitto"]
fn the_password_comes_from_a_file_or_the_environment() {
    let sandbox = sandbox();
    sandbox.run(&format!("mosquitto_passwd -c -b users ann '{PASSWORD}'")).ok();
    let broker = Mosquitto::with_guarded_listener(&sandbox, "password_file users");
    let mut watcher = broker.watch("multidrop/+/plant/door");
    let url = format!("--mqtt mqtt://127.0.0.1:{}", broker.guarded_port);
    poll(&sandbox, "", &url).fails(1, "refused the login");
    poll(&sandbox, "MULTIDROP_MQTT_USER=ann MULTIDROP_MQTT_PASSWORD=s3cret", &url)
        .fails(1, "refused the login");
    poll(&sandbox, &format!("MULTIDROP_MQTT_USER=ann MULTIDROP_MQTT_PASSWORD='{PASSWORD}'"), &url).ok();
    poll(&sandbox, "", &format!("{url} --mqtt-user ann --mqtt-password-file password")).ok();
    for _ in 0..2 {
        watcher.wait_until(|message| message.payload == "closed");
    }
}

#[test]
#[ignore = "needs mosquitto"]
fn the_access_list_in_the_docs_lets_a_host_work_under_its_own_prefix_only() {
    let sandbox = sandbox();
    let page = std::fs::read_to_string(project("docs/mqtt.md")).unwrap();
    sandbox.write(
        "rights",
        page.split("```")
            .find_map(|block| block.strip_prefix("text\npattern"))
            .map(|rest| format!("pattern{rest}"))
            .unwrap(),
    );
    sandbox.write("plant.toml", file("sim", "1s", &[LAMP]));
    sandbox.run(&format!("mosquitto_passwd -c -b users attic '{PASSWORD}'")).ok();
    let broker = Mosquitto::with_guarded_listener(&sandbox, "password_file users\nacl_file rights");
    let mut watcher = broker.watch("#");
    let options = |host: &str| {
        let url = format!("mqtt://attic@127.0.0.1:{}/multidrop/{host}", broker.guarded_port);
        format!("--mqtt {url} --mqtt-password-file password --home-assistant")
    };
    poll(&sandbox, "", &options("cellar"));
    let _poller = sandbox.start(&format!("multidrop poll plant.toml {}", options("attic")));
    watcher.next_on("homeassistant/switch/multidrop-attic/plant-lamp/config");
    assert_eq!(watcher.command("multidrop/attic/plant/lamp", "on")["command"], "on");
    assert!(watcher.seen.iter().all(|message| !message.topic.contains("cellar")));
}

fn make_certificate(sandbox: &Sandbox, name: &str, options: &str) {
    let key = "-newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes";
    sandbox
        .run(&format!(
            "openssl req -x509 {key} -subj /CN={name} -keyout {name}.key -out {name}.pem {options}"
        ))
        .ok();
}

fn broker_certified_for(sandbox: &Sandbox, name: &str) -> Mosquitto {
    let leaf = format!("-addext basicConstraints=CA:FALSE -addext subjectAltName={name}");
    make_certificate(sandbox, "broker", &format!("-CA ours.pem -CAkey ours.key {leaf}"));
    Mosquitto::with_guarded_listener(sandbox, "allow_anonymous true\ncertfile broker.pem\nkeyfile broker.key")
}

#[test]
#[ignore = "needs mosquitto and openssl"]
fn tls_trusts_only_the_right_authority_and_the_right_name() {
    let sandbox = sandbox();
    make_certificate(&sandbox, "ours", "");
    make_certificate(&sandbox, "theirs", "");
    let url = |port: u16| format!("--mqtt mqtts://127.0.0.1:{port}/p");
    let system = |roots: &str| format!("SSL_CERT_DIR= SSL_CERT_FILE={roots}");

    let broker = broker_certified_for(&sandbox, "IP:127.0.0.1");
    let (mut watcher, secure) = (broker.watch("p/#"), url(broker.guarded_port));
    poll(&sandbox, &system("theirs.pem"), &secure).fails(1, "--mqtt-ca FILE");
    poll(&sandbox, &system("ours.pem"), &format!("{secure} --mqtt-ca theirs.pem")).fails(1, "TLS failed");
    poll(&sandbox, &system("password"), &secure).fails(2, "no root certificates");
    poll(&sandbox, &system("ours.pem"), &url(broker.port)).fails(1, "mqtt:// or mqtts://");
    poll(&sandbox, &system("ours.pem"), &secure).ok();
    poll(&sandbox, &system("theirs.pem"), &format!("{secure} --mqtt-ca ours.pem")).ok();
    for _ in 0..2 {
        watcher.wait_for("p/plant/door", "closed");
    }

    let other = broker_certified_for(&sandbox, "DNS:other.invalid");
    poll(&sandbox, &system("ours.pem"), &url(other.guarded_port)).fails(1, "subjectAltName");
}
