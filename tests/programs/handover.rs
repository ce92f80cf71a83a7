//! `set --safe` after a poller that was killed. The packaged service is tried in `tests/kernel`.

use rustix::process::{Pid, Signal, kill_process};

use crate::support::Sandbox;

const FILE: &str = "\
[[bus]]
name = 'plant'
protocol = 'pbus'
port = 'no-such-port'
timeout = '5s'
reading = [{ name = 'heater', device = 5, read = 'porta', bit = 4, writable = true, safe = 'off' }]
";

#[test]
fn safe_values_follow_the_last_good_file_and_the_poller_s_ports() {
    let sandbox = Sandbox::new();
    let _bus = sandbox.sim("pbus", "device = [{ address = 5, trisa = 0, porta = 0x31 }]");
    sandbox.write("plant.toml", FILE);
    let mut poller = sandbox.start("multidrop poll plant.toml -s ./bus --reload --handover left");
    poller.wait_for("heater");
    for (text, news) in [(&*FILE.replace("bit = 4", "bit = 5"), "reloaded"), ("nonsense", "changed nothing")]
    {
        sandbox.write("plant.toml", text);
        kill_process(Pid::from_child(&poller.child), Signal::HUP).unwrap();
        poller.wait_for(news);
    }
    poller.stop(Signal::KILL);

    sandbox.run("pbus -s ./bus -d 5 porta 0x31 --timeout 5s").ok();
    assert_eq!(sandbox.run("multidrop set --safe --handover left").ok().trim(), "heater 0");
    assert_eq!(sandbox.run("pbus -s ./bus -d 5 porta --timeout 5s").ok().trim(), "0x11");
}

#[test]
fn only_a_poller_that_runs_hands_over() {
    let sandbox = Sandbox::new();
    sandbox.write("plant.toml", format!("# The plant\n\n{FILE}"));
    sandbox.run("multidrop poll plant.toml --check --handover left").ok();
    sandbox.run("multidrop set --safe --handover left").fails(2, "nothing was set");
    sandbox.run("multidrop set --safe --handover plant.toml").fails(2, "not written by `poll --handover`");
    sandbox.run("multidrop set --safe --handover left -s sim").fails(2, "cannot be used with");
}
