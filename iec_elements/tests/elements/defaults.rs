//! `Default`, and what the macros leave to their users.

use iec_elements::companion::*;
use iec_elements::layout::Field;
use iec_elements::types::*;
use iec_elements::*;

use crate::wire;

#[test]
fn a_default_element_is_zero_and_in_range() {
    macro_rules! zero {
        ($octets:literal: $($element:ty),+) => {
            $(wire(Ok(<$element>::default()), &[0; $octets]);)+
        };
    }
    zero!(1: Ui2DoublePointInf, Ui8, Ui8Range250, I8, Uf8, Uf8Dot1, F8Dot1, Bs1Info, Bs8Status);
    zero!(1: Bs8StatTrans, Cp8ValueError, Cp8ValRange120Er, Cp8NormValEr, Cp8NormValTrEr);
    zero!(1: Siq, Diq, Qds, Qdp, Vti, Sep, Spe, Oci, Coi, Qos, Qoi, Qcc, Qrp, Qpm, Qpa);
    zero!(1: Nos, Los, Chs, Frq, Srq, Scq, Lsq, Afq, Sof);
    zero!(1: Unsigned<3>, Signed<8>, UnsignedBcd<2>, SignedBcd<1>, UnsignedFixed<4>, Fixed<8, 2>);
    zero!(2: I12Right, I12Left, F16, F12Right, F12Left, Bs16StatChange, Cp16NormValErOv);
    zero!(2: Nva, Sva, Tsc, Nof, Real<16, 10>, BitString<9>, OctetString<2>, Os8iAscii<2>);
    zero!(3: Ui24Bcd, I21Bcd, Lof, ValSign<2>, InfoQual<2>, CountRead1<2>, BcdCountRead1<2>);
    zero!(4: R32, Bsi, Scd, BipolCountRead1<3>);
    zero!(5: Bcr);
}

#[test]
fn the_other_defaults() {
    assert_eq!(DoublePoint::default(), DoublePoint::Intermediate);
    assert_eq!(Overflow::default(), Overflow::Refuse);
    assert_eq!(Mode2::<F16>::default().0.to_octets(), [0, 0]);
}

flags! {
    struct Alarms: u8 {
        GAS = 0x01, "low gas pressure";
    }
}

element! {
    struct Breaker(u8) = "Breaker", CP[1..=8] {
        alarms, with_alarms: Alarms = Field::flags(Alarms::FIELDS, 1);
    }
}

impl Default for Breaker {
    fn default() -> Self {
        Self::from_octets([0x01])
    }
}

impl serde::Serialize for Alarms {
    fn serialize<S: serde::Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        to.serialize_u8(self.bits())
    }
}

#[test]
fn a_user_s_own_types_keep_their_own_traits() {
    assert_eq!(serde_json::to_string(&Breaker::default().alarms()).unwrap(), "1");
}
