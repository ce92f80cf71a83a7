//! `multidrop watch`, in a tmux server of the test's own.
#![cfg(feature = "watch")]

mod support;

use std::time::{Duration, Instant};

use support::Sandbox;

const PLANT: &str = r#"
[[bus]]
name = "cellar"
protocol = "pbus"
port = "sim:cellar.toml"
every = "200ms"
reading = [
    { name = "boiler", device = 5, command = 16, as = "i16le", scale = 0.1, unit = "°C" },
    { name = "door", device = 5, read = "porta", bit = 0, labels = ["closed", "open"] },
    { name = "tank", device = 9, read = "porta" },
]
"#;
const CELLAR: &str = "
[[device]]
address = 5
command = [{ code = 16, reply = [0x60, 0xeb, 0] }]
event = [{ at = '2s', inputs = 1, code = 16, reply = [0x60, 0xcb, 0xff] }]
";

/// An 80 by 24 window, whose shell runs `watch` and then records how it ended.
struct Window<'a>(&'a Sandbox);

impl<'a> Window<'a> {
    fn open(sandbox: &'a Sandbox, plant: &str, environment: &str) -> Self {
        sandbox.write("plant.toml", plant);
        sandbox.write("cellar.toml", CELLAR);
        let script = format!(
            "stty -g > before
            {environment} sh -c 'echo $$ > pid; exec multidrop watch -f plant.toml $NAMES'
            status=$?; stty -g > after; echo \"ended with $status\"; read line"
        );
        sandbox.write("script", script);
        let window = Self(sandbox);
        window.tmux("-f /dev/null new-session -d -x 80 -y 24 sh script");
        window
    }

    fn tmux(&self, arguments: &str) -> String {
        self.0.run(&format!("env -u NO_COLOR -u TMUX LC_ALL=C.UTF-8 tmux -u -S socket {arguments}")).ok()
    }

    #[track_caller]
    fn wait_for(&self, words: &str) -> String {
        eventually(|| Some(self.tmux("capture-pane -p")).filter(|screen| screen.contains(words)))
            .unwrap_or_else(|| panic!("no `{words}` in:\n{}", self.tmux("capture-pane -p")))
    }
}

impl Drop for Window<'_> {
    fn drop(&mut self) {
        self.0.run("tmux -S socket kill-server");
    }
}

fn eventually<T>(mut look: impl FnMut() -> Option<T>) -> Option<T> {
    let deadline = Instant::now() + Duration::from_secs(60);
    while Instant::now() < deadline {
        if let Some(found) = look() {
            return Some(found);
        }
        std::thread::sleep(Duration::from_millis(50));
    }
    None
}

#[test]
fn without_a_terminal_it_points_to_poll() {
    let sandbox = Sandbox::new();
    sandbox.write("plant.toml", PLANT);
    assert_eq!(sandbox.run("multidrop watch -f plant.toml").fails(2, "`multidrop poll`").stdout, "");
}

#[test]
#[ignore = "needs tmux"]
fn it_shows_values_plots_and_errors_and_follows_a_resize() {
    let sandbox = Sandbox::new();
    let window = Window::open(&sandbox, PLANT, "");
    for words in
        ["-5.3 °C", "open", "█▁", "▁█", "error timeout", "no answer from node 9", "3 readings, 1 failing"]
    {
        window.wait_for(words);
    }
    assert!(window.tmux("capture-pane -p -e").contains("\x1b[38;5;1m"));
    window.tmux("resize-window -x 1 -y 1");
    window.tmux("resize-window -x 40 -y 3");
    assert!(!window.wait_for("showing 1 to 1").contains("tank"));
    window.tmux("send-keys Down NPage");
    window.wait_for("tank");
    window.tmux("resize-window -x 120 -y 30");
    window.wait_for("no answer from node 9 to PORTA");
    window.wait_for("boiler");
}

#[test]
#[ignore = "needs tmux"]
fn it_takes_names_and_shows_whole_values_and_the_time_left_in_a_small_window() {
    let sandbox = Sandbox::new();
    let _sim = sandbox.sim("pbus", "device = [{ address = 5, trisa = 0 }]");
    let pump = "{ name = 'garden-pump', device = 5, read = 'porta', bit = 4, labels = ['off', 'on'], writable = true },";
    let plant = PLANT
        .replace("sim:cellar.toml\"", "bus\"\ntimeout = '20s'")
        .replace("reading = [", &format!("reading = [{pump}"));
    let window = Window::open(&sandbox, &plant, "NAMES='garden-pump door'");
    window.tmux("resize-window -x 40 -y 10");
    window.wait_for("2 readings, 0 failing. q quits.");
    let _pulse = sandbox.start("multidrop set -f plant.toml garden-pump on --for 90m");
    let screen = window.wait_for("garden-pump  on, 89m left");
    assert!(screen.contains("door") && !screen.contains("boiler"), "{screen}");
}

#[test]
#[ignore = "needs tmux"]
fn no_color_leaves_plain_text() {
    let sandbox = Sandbox::new();
    let window = Window::open(&sandbox, PLANT, "NO_COLOR=1");
    window.wait_for("error timeout");
    assert!(!window.tmux("capture-pane -p -e").contains('\x1b'));
}

#[test]
#[ignore = "needs tmux"]
fn the_terminal_is_restored_however_it_ends() {
    for ending in ["q", "C-c", "-TERM", "-INT", "-HUP", "-QUIT"] {
        let sandbox = Sandbox::new();
        let window = Window::open(&sandbox, PLANT, "");
        window.wait_for("°C");
        if ending.starts_with('-') {
            sandbox.run(&format!("kill {ending} $(cat pid)")).ok();
        } else {
            window.tmux(&format!("send-keys {ending}"));
        }
        assert_eq!(window.wait_for("ended with").trim(), "ended with 0", "{ending}");
        assert_eq!(window.tmux("display -p '#{alternate_on} #{cursor_flag}'"), "0 1\n", "{ending}");
        assert_eq!(sandbox.read("before"), sandbox.read("after"), "{ending}");
    }
}

#[test]
#[ignore = "needs tmux"]
fn it_ends_with_its_terminal_even_if_it_ignores_the_hang_up() {
    let sandbox = Sandbox::new();
    let window = Window::open(&sandbox, PLANT, "trap '' HUP;");
    window.wait_for("°C");
    drop(window);
    assert!(eventually(|| sandbox.path("after").exists().then_some(())).is_some());
}

#[test]
#[ignore = "needs tmux"]
fn it_shares_the_port() {
    let sandbox = Sandbox::new();
    let _sim = sandbox.sim("pbus", "device = [{ address = 5 }]");
    let plant = "[[bus]]\nname = 'b'\nprotocol = 'pbus'\nport = 'bus'\nevery = '0'\ntimeout = '30s'
        reading = [{ name = 'pins', device = 5, read = 'porta' }]";
    let window = Window::open(&sandbox, plant, "");
    window.wait_for("0x00");
    sandbox.run("pbus -s bus -d 5 porta 0x2a --timeout 30s").ok();
    window.wait_for("0x2a");
}
