//! Every bit survives: all patterns of up to two octets, and seeded ones of the longer elements.

use std::fmt::{Debug, Display};

use iec_elements::companion::*;
use iec_elements::types::*;
use iec_elements::*;
use proptest::prelude::*;
use serde::Serialize;
use serde::de::DeserializeOwned;

trait Tested: Element + PartialEq + Debug + Display + Serialize + DeserializeOwned {}
impl<E: Element + PartialEq + Debug + Display + Serialize + DeserializeOwned> Tested for E {}

fn encodes_back<E: Tested>(octets: &[u8]) {
    for mode in [Mode::One, Mode::Two] {
        let element = E::decode(octets, mode).expect("the length is right");
        assert_eq!(element.encode(&mut [0; 24], mode).as_deref(), Ok(octets), "{element:?}");
    }
}

/// JSON loses nothing, and the compiled range check agrees with the layout's.
fn views_agree<E: Tested>(octets: &[u8]) {
    let element = E::decode(octets, Mode::One).expect("the length is right");
    let json = serde_json::to_string(&element).expect("JSON has every field");
    assert_eq!(serde_json::from_str::<E>(&json).ok(), Some(element), "{json}");
    assert_eq!(element.check().is_ok(), element.out_of_range().next().is_none(), "{element:?}");
    assert!(!element.to_string().is_empty());
}

fn every_pattern<E: Tested>() {
    assert!(E::OCTETS <= 2);
    for bits in 0..1_u32 << (8 * E::OCTETS) {
        let octets = &bits.to_le_bytes()[..E::OCTETS];
        encodes_back::<E>(octets);
        if E::OCTETS == 1 || bits % 257 == 0 || bits % 251 == 0 {
            views_agree::<E>(octets);
        }
    }
}

#[test]
fn every_pattern_of_one_or_two_octets() {
    macro_rules! each {
        ($($element:ty),+) => { $(every_pattern::<$element>();)+ };
    }
    each!(Ui2DoubleCommand, Ui2PersistRegCommand, Ui2RegStepCommand, Ui2DoublePointInf);
    each!(Ui8OneOf8Code, Ui8, Ui8Range250, I8, I12Right, I12Left, Uf8, Uf8Dot1, F16, F12Right);
    each!(F12Left, F8Dot1, Bs1Command, Bs1Info, Bs8Status, Bs8StatTrans, Bs16StatChange);
    each!(Os8iAscii<1>, Os8iAscii<2>, Cp8ValueError, Cp8ValRange120Er, Cp8NormValEr);
    each!(Cp8NormValTrEr, Cp16NormValErOv, ValSign<1>, InfoQual<1>, CountRead1<1>);
    each!(BipolCountRead1<1>, BcdCountRead1<1>, Cp16Time2a);
    each!(Siq, Diq, Qds, Qdp, Vti, Nva, Sva, Sep, Spe, Oci, Coi, Sco, Dco, Rco, Qos, Qoi, Qcc);
    each!(Qrp, Qpm, Qpa, Fbp, Tsc, Nof, Nos, Los, Chs, Frq, Srq, Scq, Lsq, Afq, Sof);
    each!(Unsigned<1>, Signed<1>, SignedBcd<1>, Real<8, 3>, BitString<1>, BitString<6>);
}

proptest! {
    #![proptest_config(crate::seeded(128))]

    #[test]
    fn longer_elements(octets: [u8; 24]) {
        macro_rules! each {
            ($($element:ty),+) => {$(
                encodes_back::<$element>(&octets[..<$element>::OCTETS]);
                views_agree::<$element>(&octets[..<$element>::OCTETS]);
            )+};
        }
        each!(Ui24Bcd, I21Bcd, R32, Os8iAscii<24>, InfoQual<2>, InfoQual<20>, Bsi, Bcr, Scd, Lof);
        each!(ValSign<2>, ValSign<3>, ValSign<4>, ValSign<5>, ValSign<6>, ValSign<7>, ValSign<8>);
        each!(CountRead1<2>, CountRead1<3>, CountRead1<4>);
        each!(BipolCountRead1<2>, BipolCountRead1<3>, BipolCountRead1<4>);
        each!(BcdCountRead1<2>, BcdCountRead1<3>, BcdCountRead1<4>);
        each!(Cp24Time2a, Cp32Time2a, Cp40Time1, Cp48Time1Bcd, Cp56Time2a, Cp56Time2b, Cp56Time2c);
        each!(Unsigned<64>, Signed<64>, Signed<33>, UnsignedBcd<16>, SignedBcd<15>, Fixed<32, 4>);
        each!(UnsignedFixed<40>, Real<24, 16>, BitString<64>, OctetString<3>);
    }
}
