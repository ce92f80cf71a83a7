//! A scrape by Prometheus itself.

use crate::client::Server;
use crate::support::eventually;
use crate::{plant, start_poller};

#[test]
#[ignore = "needs prometheus"]
fn prometheus_scrapes_the_values_and_the_failures() {
    let sandbox = plant();
    let (_poller, page) = start_poller(&sandbox, 0);
    let targets = format!("static_configs: [{{targets: ['127.0.0.1:{}']}}]", page.port);
    sandbox.write(
        "scrape.yml",
        format!("scrape_configs: [{{job_name: plant, scrape_interval: 2s, {targets}}}]"),
    );
    let mut process = sandbox.start(
        "prometheus --config.file=scrape.yml --storage.tsdb.path=data --web.listen-address=127.0.0.1:0",
    );
    let line = process.wait_for("Listening on");
    let prometheus = Server { port: line.trim_end().rsplit(':').next().unwrap().parse().unwrap() };
    for (query, value) in [
        ("up", "1"),
        ("multidrop_value{reading='boiler'}", "23.5"),
        ("multidrop_up{reading='tank'}", "0"),
        ("count(multidrop_up)", "4"),
    ] {
        let path = format!("/api/v1/query?query={query}");
        eventually(|| prometheus.json(&path)["data"]["result"][0]["value"][1] == value);
    }
}
