//! Units with another CRC table.

use super::*;
use crate::text::Keyword;

#[test]
fn another_table_points_to_identify() {
    let error = master(&bus("crc = 7")).write(address(12), [0; 4], PATIENCE).unwrap_err();
    assert!(
        error.to_string().contains("table is probably different")
            && error.hint().unwrap().contains("identify"),
        "{error:?}"
    );
}

#[test]
fn a_read_with_another_table_says_that_it_has_cost_data() {
    let error = master(&bus(&format!("crc = 7\n{INPUT}"))).read(address(12)).unwrap_err();
    assert!(error.hint().unwrap().contains("may have consumed"), "{error:?}");
}

#[test]
fn identify_never_names_a_wrong_table_as_certain() {
    let mut certain = 0;
    for (polynomial, style) in
        Polynomial::all().flat_map(|polynomial| [(polynomial, Style::Chained), (polynomial, Style::Xor)])
    {
        let rig = bus(&format!("crc = '{polynomial}'\ncrc-style = '{}'\n{INPUT}", style.word()));
        let candidates = master(&rig).identify(address(12), Duration::from_millis(200)).unwrap();
        assert!(
            candidates
                .iter()
                .any(|candidate| candidate.check() == Check { table: polynomial.table(), style }),
            "{polynomial} {style:?}: {candidates:?}"
        );
        assert_eq!(unit(&rig).stores, 0);
        certain += usize::from(candidates.len() == 1);
    }
    assert!(certain > 900, "only {certain} of 1024 were certain");
}

#[test]
fn identify_waits_for_a_unit_and_survives_any_single_fault() {
    let identify = |rig: &Rig| master(rig).identify(address(12), PATIENCE).unwrap();
    for (rig, at, fault) in Rig::with_each_fault(
        Protocol::Isr,
        &scenario("", 12, &format!("crc = 0x1d\nready-after = '250ms'\n{INPUT}")),
        |rig| drop(identify(rig)),
    ) {
        let found: Vec<String> = identify(&rig).iter().map(Candidate::to_string).collect();
        assert!(found == ["--crc 0x1d --crc-style chained"], "{fault:?} at {at}: {found:?}");
    }
}

#[test]
fn identify_finds_nothing_for_a_table_of_no_polynomial() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, std::array::from_fn::<u8, 256, _>(|index| (index * 167 + 13) as u8)).unwrap();
    let rig = bus(&format!("crc = '{}'\n{INPUT}", file.path().display()));
    assert_eq!(master(&rig).identify(address(12), PATIENCE), Ok(vec![]));
}
