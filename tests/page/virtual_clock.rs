//! The page over hours and days. The poller serves its files, and `virtual_clock.js` stands in for the time and the
//! readings.

use serde_json::{Value, json};

use crate::chromium::Chromium;
use crate::support::{Running, Sandbox};
use crate::{plant, start_poller};

/// In Berlin, summer time ends at 01:00 UTC on this day, when 03:00 becomes 02:00.
const AUTUMN: &str = "2026-10-25";
/// It begins at 01:00 UTC on this day, when 02:00 becomes 03:00.
const SPRING: &str = "2026-03-29";

/// A phone in Berlin that shows the page.
struct Phone {
    page: Chromium,
    _poller: Running,
    _sandbox: Sandbox,
}

impl Phone {
    /// `readings` is JavaScript, for `startPoller`.
    fn open(query: &str, start: &str, readings: &str) -> Self {
        let sandbox = plant();
        let (poller, server) = start_poller(&sandbox, 0);
        let mut page = Chromium::start(&sandbox);
        page.become_phone();
        page.call("Emulation.setTimezoneOverride", json!({ "timezoneId": "Europe/Berlin" }));
        page.call("Emulation.setLocaleOverride", json!({ "locale": "en-GB" }));
        page.call("Emulation.setFocusEmulationEnabled", json!({ "enabled": true }));
        let source = format!("{}\nstartPoller('{start}', {readings});", include_str!("virtual_clock.js"));
        page.call("Page.addScriptToEvaluateOnNewDocument", json!({ "source": source }));
        page.visit(&format!("http://127.0.0.1:{}/{query}", server.port));
        page.wait_until("!!document.querySelector('.trace')");
        Self { page, _poller: poller, _sandbox: sandbox }
    }

    fn run(&mut self, script: &str) {
        self.page.run(script);
        assert_eq!(self.page.events("Runtime.exceptionThrown"), Vec::<&Value>::new());
    }

    #[track_caller]
    fn shows(&mut self, expression: &str, wanted: impl Into<Value>) {
        assert_eq!(self.page.evaluate(expression), wanted.into(), "{expression}");
    }

    /// Checks the seconds at which the pieces of a line begin and end, to a fifth of a pixel.
    #[track_caller]
    fn has_line(&mut self, name: &str, chart_seconds: u32, wanted: &[f64]) {
        let ends = self.page.evaluate(&format!("endsOf('{name}', {chart_seconds})"));
        let ends: Vec<f64> = serde_json::from_value(ends).unwrap();
        let is_near = |(end, wanted): (&f64, &f64)| (end - wanted).abs() < f64::from(chart_seconds) / 1000.0;
        assert!(ends.len() == wanted.len() && ends.iter().zip(wanted).all(is_near), "{name}: {ends:?}");
    }

    #[track_caller]
    fn has_caption(&mut self, name: &str, wanted: &str) {
        self.shows(&format!("card('{name}').querySelector('figcaption').textContent"), wanted);
    }

    fn point_at(&mut self, name: &str, second: u32, chart_seconds: u32) {
        let mut event = self.page.evaluate(&format!("placeOf('{name}', {second}, {chart_seconds})"));
        event["type"] = "mouseMoved".into();
        self.page.call("Input.dispatchMouseEvent", event);
    }
}

#[test]
#[ignore = "needs chromium"]
fn an_hour_has_only_real_values_and_rolls_on_through_the_end_of_summer_time() {
    let readings = "[
        { name: 'boiler', unit: '°C', at: (s) => (s >= 50 && s < 53 ? 99 : s >= 2000 && s < 2003 ? 80 : 21) },
        { name: 'bit', at: (s) => Number(s % 7 == 0) },
        { name: 'tank', at: (s) => ((s > 38 && s < 71) || (s > 1000 && s < 1400) ? undefined : s > 3005 ? null : 3) },
    ]";
    let mut phone = Phone::open("", &format!("{AUTUMN}T00:20:00Z"), readings);
    phone.run("runUntil(100)");
    phone.has_line("tank", 120, &[0.0, 38.0, 71.0, 100.0]);

    phone.run("runUntil(3600, 200)");
    phone.has_caption("boiler", "21 to 99 °C");
    phone.run("runUntil(3700)");
    phone.has_caption("boiler", "21 to 80 °C");
    phone.shows("levelsOf('boiler', '.trace')", [21]);
    phone.shows("levelsOf('boiler', '.range')", [21, 80]);
    phone.shows("levelsOf('bit', '.trace')", [0, 1]);
    let is_slope = "([x, y], place, line) => place > 0 && x != line[place - 1][0] && y != line[place - 1][1]";
    phone.shows(&format!("pieces('bit', '.trace', 3600)[0].some({is_slope})"), false);
    phone.shows("texts(card('bit'), '.axis div')", ["0", "1"]);
    phone.has_line("tank", 3600, &[100.0, 1000.0, 1400.0, 3006.0]);
    phone.shows("texts(card('boiler'), 'svg text')", ["02:30", "02:45", "02:00", "02:15"]);

    // A pixel is about 15 seconds.
    for second in [1960, 2001, 2040] {
        phone.point_at("boiler", 3000, 3600);
        phone.point_at("boiler", second, 3600);
        phone.has_caption("boiler", "02:53:16 to 02:53:26 CEST · 21 to 80 °C");
    }

    phone.run("card('boiler').querySelector('svg').focus()");
    for (key, caption) in [
        ("End", "02:21:36 to 02:21:40 CET · 21 °C"),
        ("ArrowLeft", "02:21:26 to 02:21:36 CET · 21 °C"),
        ("Home", "02:21:36 to 02:21:46 CEST · 21 °C"),
        ("Escape", "21 to 80 °C"),
        ("ArrowUp", "02:53:16 to 02:53:26 CEST · 21 to 80 °C"),
        ("ArrowRight", "02:53:26 to 02:53:36 CEST · 21 °C"),
    ] {
        phone.page.press(key);
        phone.has_caption("boiler", caption);
    }
    phone.run("runUntil(3760)");
    phone.has_caption("boiler", "02:53:26 to 02:53:36 CEST · 21 °C");
    phone.page.press("Tab");
    phone.shows("document.activeElement.ariaLabel", "Chart of bit");
}

#[test]
#[ignore = "needs chromium"]
fn a_day_has_round_times_and_rolls_on_through_the_start_of_summer_time() {
    let readings = "[
        { name: 'boiler', unit: '°C', at: (s) => (s == 500 ? 99 : s == 46700 ? 80 : 21) },
        { name: 'tank', at: (s) => (s > 320 && s < 560 ? undefined : 3) },
        { name: 'meter', every: 3600, at: (s) => 10 * (s / 3600) },
    ]";
    let mut phone = Phone::open("?span=day", "2026-03-28T12:00:00Z", readings);
    // The outage is within one step, and the line stops short of all that step's samples but the last.
    phone.run("runUntil(1000, 500)");
    phone.has_line("tank", 3600, &[0.0, 296.0, 595.0, 1000.0]);

    phone.run("runUntil(86400, 3600)");
    phone.has_caption("boiler", "21 to 99 °C");
    phone.run("runUntil(90000, 300)");
    phone.shows("new Date().toISOString()", format!("{SPRING}T13:00:00.000Z"));
    phone.has_caption("boiler", "21 to 80 °C");
    phone.has_caption("meter", "10 to 250");
    phone.has_line("meter", 86400, &[3600.0, 90000.0]);
    phone.shows("texts(card('boiler'), 'svg text')", ["18:00", "00:00", "06:00", "12:00"]);
    phone.point_at("boiler", 46000, 86400);
    phone.has_caption("boiler", "01:54 to 01:59 CET · 21 to 80 °C");
}

#[test]
#[ignore = "needs chromium"]
fn a_bookmark_that_ends_in_day_opens_the_day() {
    let mut phone = Phone::open("#day", "2026-03-28T12:00:00Z", "[{ name: 'boiler', at: () => 21 }]");
    phone.shows("document.querySelector('[name=span][aria-pressed=true]').value", "day");
}

#[test]
#[ignore = "needs chromium"]
fn a_large_site_names_its_trouble_on_the_first_screen_and_cuts_no_label() {
    let modes = ["Heizbetrieb mit Nachtabsenkung", "暖房運転（省エネルギー）", "Отопление выключено"];
    let readings = format!(
        "[
            {{ name: 'mode', levels: {}, at: (s) => s % 3 }},
            {{ name: 'leak', at: () => 0.0007, state: {{ restarts: 2 }} }},
            {{ name: 'pump', at: () => 1, state: {{ deadline: {{ left: 530, value: 'off' }} }} }},
            {{ name: 'sign', levels: ['read'], at: () => 0, state: {{ value: '' }} }},
            ...Array.from({{ length: 53 }}, (_, place) => ({{ name: `room ${{place}}`, at: () => 20 }})),
            {{ name: 'attic', unit: '°C', at: () => 61, state: {{ unexpected: '5..40' }} }},
            {{ name: 'well', at: (s) => (s < 5 ? 1 : undefined) }},
            {{ name: 'tank #2', at: () => null }},
        ]",
        json!(modes)
    );
    let mut phone = Phone::open("?view=cards", &format!("{AUTUMN}T12:00:00Z"), &readings);
    phone.run("poller.refusedReload = { message: 'no key `evry`', hints: [] }; runUntil(20, 20)");
    phone.shows("texts(card('mode'), '.axis div')", modes);
    phone.shows(
        "[...card('mode').querySelectorAll('.axis div')].some((div) => div.scrollWidth > div.clientWidth)",
        false,
    );
    phone.shows("texts(card('leak'), '.axis div')", ["0.0007"]);
    phone.shows("texts(card('leak'), '.note')", ["This count has restarted 2 times, so it may be too low."]);
    phone.shows("texts(card('sign'), '.value')", ["empty text"]);
    phone.shows("texts(document, '#status')", ["Live, 1 failing, 1 unexpected, 1 in doubt, reload refused"]);
    phone.shows("document.querySelector('header').offsetHeight < 60", true);
    phone.shows("document.documentElement.scrollWidth", 320);

    // Without a choice in the address, a site of this size is a list.
    phone.page.evaluate("location.search = ''");
    phone.page.wait_until("document.body.classList.contains('list')");
    phone.run("poller.refusedReload = { message: 'no key `evry`', hints: [] }; runUntil(20, 20)");
    phone.shows("document.body.offsetHeight < 5 * innerHeight", true);
    let lines = ["Failing (timeout)tank #2 ", "Expected 5..40attic 61 °C", "May be out of datewell "];
    phone.shows("texts(document, '#trouble-list li')", lines);
    phone.shows("texts(document, '#refused-reload code')", ["evry"]);
    phone.shows("document.querySelector('#troubles').getBoundingClientRect().bottom < innerHeight", true);
    phone.shows("card('pump').innerText.includes('Returns to off in 8 min 50 s')", true);

    let cause = "card('tank #2').querySelector('.cause')";
    phone.shows(&format!("{cause}.checkVisibility()"), false);
    for _ in 0..2 {
        phone.run("scrollTo(0, 0); document.querySelector('#trouble-list a').click()");
        phone.shows(
            &format!("{cause}.checkVisibility() && {cause}.getBoundingClientRect().bottom < innerHeight"),
            true,
        );
    }
    phone.run("card('leak').querySelector('.opener').click()");
    phone
        .page
        .wait_until("card('leak').querySelector('svg').checkVisibility() && endsOf('leak', 120).length == 2");
}

#[test]
#[ignore = "needs chromium"]
fn a_value_that_may_be_old_never_looks_live() {
    let readings =
        "[{ name: 'attic', at: (s) => (s > 20 && s < 60 ? undefined : 61), state: { unexpected: '5..40' } }]";
    let mut phone = Phone::open("", &format!("{AUTUMN}T12:00:00Z"), readings);
    // In its card, and at the top of the page.
    let struck = "[...document.querySelectorAll('.value, #trouble-list a + span')]\
        .map((value) => getComputedStyle(value).textDecorationLine == 'line-through')";
    let is_grey = "getComputedStyle(card('attic').querySelector('figure')).filter != 'none'";
    phone.run("runUntil(50)");
    phone.shows(&format!("{struck}.slice(0, 2)"), [true; 2]);
    phone.has_line("attic", 120, &[0.0, 20.0]);
    phone.run("runUntil(70)");

    for fault in [
        "poller.broken.state = () => Promise.reject()",
        "poller.broken.state = () => ({ buses: [{ of: 'another release' }] })",
    ] {
        phone.shows(struck, [false; 2]);
        phone.run(&format!("{fault}; runUntil(poller.second + 1)"));
        phone.shows(struck, [true; 2]);
        phone.shows("document.title", "Not live · multidrop");
        phone.run("poller.broken = {}; runUntil(poller.second + 1)");
    }

    // The phone sleeps with an answer on its way.
    phone.run("poller.broken.state = () => new Promise((resolve) => (window.wake = resolve.bind(null, answer('state'))))");
    phone.run("runUntil(poller.second + 1).then(() => runUntil(700, 700)).then(() => wake())");
    phone.run("poller.broken = {}");
    phone.shows(struck, [true; 2]);
    phone.run("runUntil(710)");
    phone.shows(struck, [false; 2]);

    phone.shows(is_grey, false);
    phone.run("poller.broken.hour = () => Promise.reject(); runUntil(740)");
    phone.shows(&format!("[{is_grey}, ...{struck}]"), [true, false, false]);
}
