//! Every kind of chip that is known.

use super::descriptor::{Broadcast, Chip, Role};
use super::ds2406::Ds2406;
use super::ds2408::Ds2408;
use super::ds2413::Ds2413;
use super::{ds2423, ds2438};

/// A search for several families takes them in this order, and is quickest if the likeliest is first.
pub(in crate::onewire) static CHIPS: &[Chip] = &[
    Chip::common(0x05, "DS2405 switch").driven_as(Role::Toggle),
    Chip::common(0x12, "DS2406 switch").driven_as(Role::Channels(&Ds2406)),
    Chip::common(0x29, "DS2408 switch").driven_as(Role::Channels(&Ds2408)),
    Chip::common(0x3a, "DS2413 switch").driven_as(Role::Channels(&Ds2413)),
    Chip::rare(0x85, "DS2413 clone").driven_as(Role::Channels(&Ds2413)),
    Chip::common(0x28, "DS18B20 thermometer").driven_as(Role::Thermometer),
    Chip::common(0x10, "DS18S20 thermometer").driven_as(Role::Thermometer),
    Chip::common(0x22, "DS1822 thermometer").driven_as(Role::Thermometer),
    Chip::common(0x3b, "DS1825 thermometer").driven_as(Role::Thermometer),
    Chip::common(0x42, "DS28EA00 thermometer").driven_as(Role::Thermometer),
    Chip::rare(0x1b, "DS2436 battery monitor").on_broadcast(Broadcast::Harmful),
    Chip::unnamed(0x53).on_broadcast(Broadcast::Harmful),
    Chip::common(0x01, "DS1990A key"),
    Chip::common(0x02, "DS1991 secure memory"),
    Chip::common(0x04, "DS2404 clock"),
    Chip::common(0x06, "DS1993 memory"),
    Chip::common(0x08, "DS1992 memory"),
    Chip::common(0x09, "DS2502 EPROM"),
    Chip::common(0x0a, "DS1995 memory"),
    Chip::common(0x0b, "DS2505 EPROM"),
    Chip::common(0x0c, "DS1996 memory"),
    Chip::rare(0x0f, "DS2506 EPROM"),
    Chip::common(0x14, "DS2430A EEPROM"),
    Chip::rare(0x1c, "DS28E04 EEPROM").with_address_pins(0x7f),
    Chip::common(0x1d, "DS2423 counter").driven_as(Role::Sensor(ds2423::QUANTITIES)),
    Chip::common(0x1f, "DS2409 coupler").driven_as(Role::Coupler),
    Chip::common(0x20, "DS2450 converter"),
    Chip::common(0x21, "DS1921 logger"),
    Chip::common(0x23, "DS2433 EEPROM"),
    Chip::rare(0x24, "DS2415 clock"),
    Chip::common(0x26, "DS2438 battery monitor")
        .driven_as(Role::Sensor(ds2438::QUANTITIES))
        .on_broadcast(Broadcast::BusyFor(ds2438::MEASURING_TIME)),
    Chip::rare(0x27, "DS2417 clock"),
    Chip::rare(0x2c, "DS2890 potentiometer"),
    Chip::common(0x2d, "DS2431 EEPROM"),
    Chip::rare(0x30, "DS2760 battery monitor"),
    Chip::rare(0x33, "DS2432 secure EEPROM"),
    Chip::rare(0x37, "DS1977 EEPROM"),
    Chip::rare(0x41, "DS1922 or DS1923 logger"),
    Chip::common(0x43, "DS28EC20 EEPROM"),
    Chip::common(0x81, "DS1420 id"),
    Chip::rare(0xa6, "DS2438 battery monitor")
        .driven_as(Role::Sensor(ds2438::QUANTITIES))
        .on_broadcast(Broadcast::BusyFor(ds2438::MEASURING_TIME)),
];

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_family_is_listed_twice() {
        let families: std::collections::BTreeSet<u8> = CHIPS.iter().map(|chip| chip.family.0).collect();
        assert_eq!(families.len(), CHIPS.len());
    }
}
