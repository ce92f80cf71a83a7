use proptest::prelude::*;

use super::*;
use crate::testing::bytes;
use crate::text::Keyword;
use crate::{ErrorKind, Result};

/// From words such as `i16le scale=0.1`.
fn layout(words: &str) -> Result<Layout> {
    let mut keys = LayoutKeys::default();
    for word in words.split_whitespace() {
        match word.split_once('=') {
            Some(("at", at)) => keys.at = at.parse().ok(),
            Some(("bit", bit)) => keys.bit = bit.parse().ok(),
            Some(("scale", scale)) => keys.scale = Some(scale.parse()?),
            Some((_, offset)) => keys.offset = Some(offset.parse()?),
            None => keys.kind = Some(Type::from_word(word)?),
        }
    }
    Layout::new(keys)
}

#[test]
fn each_type_is_read_literally_and_printed_without_noise() {
    for (words, data, value) in [
        ("", "ff", "255"),
        ("i8", "80", "-128"),
        ("u16le at=1", "00 34 12", "4660"),
        ("u16be", "12 34", "4660"),
        ("i16le scale=0.1", "cb ff", "-5.3"),
        ("i16be", "ff fe", "-2"),
        ("u32le scale=0.0625", "ff ff ff ff", "268435455.9375"),
        ("u32be", "ff ff ff fe", "4294967294"),
        ("i32le", "00 00 00 80", "-2147483648"),
        ("i32be", "ff ff ff ff", "-1"),
        ("f32le", "cd cc cc 3d", "0.1"),
        ("f32be scale=3", "3d cc cc cd", "0.3"),
        ("f32be", "80 00 00 00", "0"),
        ("scale=0.1", "03", "0.3"),
        ("scale=-1", "00", "0"),
        ("u16le scale=0.1 offset=-273.15", "ac 0a", "0.05"),
        ("scale=0.1 offset=-0.3", "03", "0"),
        ("scale=1e20", "03", "300000000000000000000"),
        ("bit=7", "80", "1"),
        ("u16be bit=8", "01 00", "1"),
        ("bit=0 scale=-1 offset=1", "01", "0"),
        ("text at=1", "00 68 e9 69 00 00", "h\\xe9i"),
    ] {
        assert_eq!(layout(words).unwrap().decode(&bytes(data)).unwrap().to_string(), value, "{words}");
    }
}

#[test]
fn too_little_data_and_a_float_that_is_no_number_are_damage() {
    for (words, data) in [
        ("", ""),
        ("u16le at=1", "01 02"),
        ("text at=2", "61 62"),
        ("f32be", "7f c0 00 00"),
        ("f32le", "00 00 80 ff"),
    ] {
        assert_eq!(
            layout(words).unwrap().decode(&bytes(data)).unwrap_err().kind(),
            ErrorKind::Damage,
            "{words}"
        );
    }
}

#[test]
fn keys_that_cannot_go_together_are_refused() {
    for words in
        ["bit=8", "f32le bit=0", "text bit=0", "text scale=2", "scale=0", "scale=nan", "offset=inf", "u16"]
    {
        assert_eq!(layout(words).unwrap_err().kind(), ErrorKind::Request, "{words}");
    }
}

#[test]
fn a_value_is_never_rounded_or_wrapped_to_fit() {
    for (words, value, complaint) in [
        ("i16le scale=0.1", "21.54", "nearest value is 21.5"),
        ("i16le scale=0.1", "3276.8", "use -3276.8 to 3276.7"),
        ("", "-1", "use 0 to 255"),
        ("u32le", "1e30", "use 0 to 4294967295"),
        ("bit=3", "2", "use 0 to 1"),
        ("f32le", "16777217", "nearest value is 16777216"),
        ("f32le", "1e39", "too large"),
    ] {
        let error = layout(words).unwrap().encode(&Value::Number(value.parse().unwrap())).unwrap_err();
        assert!(error.to_string().contains(complaint), "{error}");
    }
}

proptest! {
    #![proptest_config(crate::testing::seeded(2048))]

    #[test]
    fn every_whole_number_scales_to_its_exact_decimal_and_back(
        kind in prop::sample::select(&Type::WORDS[..10]), data: [u8; 4], thousandths in 1..=2500i64, tenths in -3000..=3000i64,
    ) {
        let Value::Number(raw) = layout(kind.0)?.decode(&data)? else { unreachable!() };
        let scaled = layout(&format!("{} scale={thousandths}e-3 offset={tenths}e-1", kind.0))?;
        let exact: Number = format!("{}e-3", raw.whole().unwrap() * thousandths + tenths * 100).parse()?;
        prop_assert_eq!(scaled.decode(&data)?, Value::Number(exact));
        prop_assert!(data.starts_with(&scaled.encode(&Value::Number(exact))?));
    }
}

#[test]
fn the_ends_of_a_range_lie_within_its_bounds_and_can_be_stored() {
    for words in
        ["u8 scale=2", "i16le scale=-0.3", "f32le", "f32le scale=3", "f32be scale=0.1 offset=-273.15"]
    {
        let layout = layout(words).unwrap();
        for (min, max) in [(Some(5.0), None), (None, Some(1.0)), (Some(0.123_456_781), Some(7.0))] {
            let (min, max) = (min.and_then(Number::new), max.and_then(Number::new));
            for end in <[_; 2]>::from(layout.range_within(min, max).unwrap().into_inner()) {
                assert!(
                    min.is_none_or(|min| min <= end) && max.is_none_or(|max| end <= max),
                    "{words}: {end}"
                );
                assert!(layout.encode(&Value::Number(layout.snap(end))).is_ok(), "{words}: {end}");
            }
        }
    }
}
