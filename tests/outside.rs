//! Checks by other people's programs. `.ci/run` installs them.

mod support;

use std::collections::BTreeSet;

use support::{Running, Sandbox, project, switches};

#[test]
#[ignore = "needs digitemp"]
fn digitemp_lists_exactly_the_simulated_devices() {
    let sandbox = Sandbox::new();
    let _sim = sandbox.sim(
        "onewire",
        &format!(
            "{}[[device]]\nid = '012BC5FB00000066'\n[[device]]\nid = '05BC0432000000E3'",
            switches(10, 4)
        ),
    );
    let ids = |listing: String| -> BTreeSet<String> {
        listing
            .split_whitespace()
            .filter(|word| word.len() == 16 && hex::decode(word).is_ok())
            .map(str::to_owned)
            .collect()
    };
    let theirs = ids(sandbox.run("digitemp_DS9097U -q -w -s \"$(readlink bus)\" -c /dev/null").ok());
    assert!(
        theirs.len() == 12 && theirs.contains("012BC5FB00000066") && theirs.contains("05BC0432000000E3"),
        "{theirs:?}"
    );
    assert_eq!(ids(sandbox.run("multidrop onewire -s bus search --timeout 5s").ok()), theirs);
}

#[test]
#[ignore = "needs mandoc"]
fn the_manuals_are_clean() {
    let lint = Sandbox::new().run(&format!("mandoc -Tlint '{}'/*", project("man").display()));
    assert_eq!(lint.ok(), "");
}

#[test]
#[ignore = "needs bash, zsh and fish"]
fn each_shell_completes_both_programs() {
    let sandbox = Sandbox::new();
    for (line, wanted) in [
        ("multidrop onew", "onewire"),
        ("multidrop onewire panel res", "restore"),
        ("pbus reset", "reset-stats"),
        ("pbus --direction rts-", "rts-inverted"),
    ] {
        for shell in ["bash", "zsh", "fish"] {
            let mut complete = sandbox.command(shell);
            complete
                .env("HOME", sandbox.path(""))
                .arg(project(&format!("tests/shells/complete.{shell}")))
                .arg(project("completions"))
                .arg(line);
            let offered = Running::new(&mut complete).finish().ok();
            assert!(offered.contains(wanted), "{shell} completes `{line}` as: {offered}");
        }
    }
}
