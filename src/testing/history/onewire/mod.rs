//! Histories of 1-Wire switches, thermometers and the panel.

mod steps;
mod world;

use self::world::Plant;
use super::run;

#[test]
fn histories_of_a_panel_keep_the_rules() {
    let counts = run::<Plant>(400);
    for step in ["switched", "restored", "read a temperature", "failed and said so"] {
        assert!(counts.of(step) > 20, "{counts:#?}");
    }
}

#[test]
#[ignore = "takes minutes"]
fn long_soak_of_panel_histories() {
    println!("{:#?}", run::<Plant>(100_000));
}
