//! The elements of parts 101 and 104.

use iec_elements::companion::*;
use iec_elements::*;

use crate::wire;

#[test]
fn monitor_direction() {
    wire(Siq::new(true, PointQuality::BL | PointQuality::IV), &[0x91]);
    wire(Diq::new(DoublePoint::On, PointQuality::SB), &[0x22]);
    wire(Qds::new(Quality::OV | Quality::NT), &[0x41]);
    wire(Qdp::new(EventQuality::EI), &[0x08]);
    wire(Sep::new(DoublePoint::Off, EventQuality::EI), &[0x09]);
    wire(Spe::new(StartEvents::GS | StartEvents::SRD), &[0x21]);
    wire(Oci::new(OutputCircuits::CL3), &[0x08]);
    wire(Vti::new(-64, false), &[0x40]);
    wire(Vti::new(63, true), &[0xbf]);
    wire(Nva::new(-1.0), &[0x00, 0x80]);
    wire(Ok(Sva::from(-2)), &[0xfe, 0xff]);
    wire(Ok(Bsi::from(0x0102_0304)), &[4, 3, 2, 1]);
    wire(Bcr::new(-2, 5, CounterFlags::CA), &[0xfe, 0xff, 0xff, 0xff, 0x45]);
    wire(Scd::new(Status16::S9, Status16::S1), &[0, 1, 1, 0]);
    wire(Coi::new(2, true), &[0x82]);
    assert!(Vti::new(64, false).is_err());
    assert_eq!(Siq::from_octets([0x01]).quality(), PointQuality::empty());
}

#[test]
fn qualities_carry_over_by_name() {
    macro_rules! carried {
        ($($source:ident => $target:ident: $kept:literal,)+) => {$(
            for flag in $source::all() {
                let name = flag.to_string();
                let expected = if $kept.contains(&name) { &name } else { "" };
                assert_eq!($target::from(flag).to_string(), expected);
            }
            assert_eq!($target::from($source::from_bits_retain(0xff)).to_string(), $kept);
        )+};
    }
    carried! {
        Quality => PointQuality: "BL SB NT IV",
        Quality => EventQuality: "BL SB NT IV",
        Quality => CounterFlags: "IV",
        PointQuality => Quality: "BL SB NT IV",
        PointQuality => EventQuality: "BL SB NT IV",
        PointQuality => CounterFlags: "IV",
        EventQuality => Quality: "BL SB NT IV",
        EventQuality => PointQuality: "BL SB NT IV",
        EventQuality => CounterFlags: "IV",
        CounterFlags => Quality: "IV",
        CounterFlags => PointQuality: "IV",
        CounterFlags => EventQuality: "IV",
    }
    // OV lies where a single point has its state.
    wire(Siq::new(false, (Quality::OV | Quality::NT).into()), &[0x40]);
}

#[test]
fn control_direction() {
    wire(Sco::new(true, 1, true), &[0x85]);
    wire(Dco::new(DoubleCommand::On, 31, false), &[0x7e]);
    wire(Rco::new(Regulation::Lower, 0, true), &[0x81]);
    wire(Qos::new(3, true), &[0x83]);
    wire(Qoi::new(20), &[0x14]);
    wire(Qcc::new(5, 2), &[0x85]);
    wire(Qrp::new(1), &[1]);
    wire(Qpm::new(4, true, false), &[0x44]);
    wire(Qpa::new(3), &[3]);
    wire(Fbp::new(0x55aa), &[0xaa, 0x55]);
    wire(Tsc::new(258), &[2, 1]);
    assert_eq!(Sco::from_octets([0x85]).to_string(), "ON short pulse select");
    assert_eq!(Dco::from_octets([0x00]).to_string(), "DCS=0 (not permitted) QU=0 execute");
    assert_eq!(Qoi::from_octets([36]).meaning("value"), Some("group 16"));
}

#[test]
fn file_transfer() {
    wire(Nof::new(513), &[1, 2]);
    wire(Nos::new(7), &[7]);
    wire(Lof::new(0x01_0203), &[3, 2, 1]);
    wire(Los::new(200), &[200]);
    wire(Chs::new(9), &[9]);
    wire(Frq::new(0, true), &[0x80]);
    wire(Srq::new(1, false), &[0x01]);
    wire(Scq::new(6, 2), &[0x26]);
    wire(Lsq::new(3), &[3]);
    wire(Afq::new(4, 5), &[0x54]);
    wire(Sof::new(1, FileFlags::LFD | FileFlags::FA), &[0xa1]);
}
