//! Histories of 1-Wire switches, thermometers and the panel.

mod oracle;
mod steps;
mod world;

use self::oracle::{GARBLED, MISREAD, UNDONE};
use self::world::Plant;
use super::run;

fn judge_whole_plant(histories: u32) {
    let counts = run::<Plant<false>>(histories, &[(UNDONE, 208), (MISREAD, 131), (GARBLED, 19)]);
    for step in ["switched", "restored", "owed a restore", "read a temperature", "failed and said so"] {
        assert!(counts.of(step) > 20, "{counts:#?}");
    }
}

/// Nothing is excused here.
fn judge_relays(histories: u32) {
    let counts = run::<Plant<true>>(histories, &[]);
    assert!(counts.of("restored over a command") > 0, "{counts:#?}");
}

#[test]
fn histories_of_a_panel_keep_the_rules() {
    judge_whole_plant(600);
}

#[test]
fn relays_that_leave_and_fall_at_different_times_undo_no_command() {
    judge_relays(300);
}

#[test]
#[ignore = "takes minutes"]
fn long_soak_of_panel_histories() {
    judge_whole_plant(100_000);
    judge_relays(20_000);
}
