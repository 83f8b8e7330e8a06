//! `Default` for the built-in elements: every bit 0.
//!
//! Commands and times have none, so that neither is made up by accident; nor have the 1-of-8 code
//! and FBP, which are never 0. `element!` leaves `Default` to whoever declares an element.

use crate::companion::*;
use crate::types::*;
use crate::*;

macro_rules! zero {
    ($($name:ident $(<$($param:ident: $type:ty),+>)?),+) => {$(
        /// Every bit is 0, so no flag marks it as invalid.
        impl$(<$(const $param: $type),+>)? Default for $name$(<$($param),+>)? {
            #[inline]
            fn default() -> Self {
                Self::from_fn(|_| 0)
            }
        }
    )+};
}

zero!(Unsigned<I: usize>, Signed<I: usize>, UnsignedBcd<N: usize>, SignedBcd<N: usize>);
zero!(UnsignedFixed<I: usize, J: i32>, Fixed<I: usize, J: i32>, Real<I: usize, J: usize>);
zero!(BitString<I: usize>, OctetString<N: usize>);

zero!(Ui2DoublePointInf, Ui8, Ui8Range250, Ui24Bcd, I8, I12Right, I12Left, I21Bcd);
zero!(Uf8, Uf8Dot1, F16, F12Right, F12Left, F8Dot1, R32);
zero!(Bs1Info, Bs8Status, Bs8StatTrans, Bs16StatChange, Os8iAscii<N: usize>);
zero!(Cp8ValueError, Cp8ValRange120Er, Cp8NormValEr, Cp8NormValTrEr, Cp16NormValErOv);
zero!(ValSign<N: usize>, InfoQual<N: usize>);
zero!(CountRead1<N: usize>, BipolCountRead1<N: usize>, BcdCountRead1<N: usize>);

zero!(Siq, Diq, Qds, Qdp, Vti, Nva, Sva, Bsi, Bcr, Scd, Sep, Spe, Oci, Coi);
zero!(Qos, Qoi, Qcc, Qrp, Qpm, Qpa, Tsc);
zero!(Nof, Nos, Lof, Los, Chs, Frq, Srq, Scq, Lsq, Afq, Sof);
