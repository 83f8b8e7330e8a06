//! The type identifications, and the elements of each one's objects.

use std::fmt::{self, Write};

use iec_elements::companion::*;
use iec_elements::layout::Layout;
use iec_elements::{Cp16Time2a, Cp24Time2a, Cp56Time2a, Element, Mode, R32};

/// Reads an element from exactly its octets.
#[inline]
pub(super) fn read<E: Element>(octets: &[u8]) -> Option<E> {
    E::decode(octets, Mode::One).ok()
}

macro_rules! parts {
    ($($element:ident)+) => {
        /// An element of an information object.
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        pub(super) enum Part { $($element),+ }

        impl Part {
            pub(super) const fn octets(self) -> usize {
                match self { $(Self::$element => $element::OCTETS),+ }
            }

            pub(super) fn layout(self) -> Layout {
                match self { $(Self::$element => $element::LAYOUT),+ }
            }

            /// The first field that is out of range.
            #[inline]
            pub(super) fn fault(self, octets: &[u8]) -> Option<iec_elements::Error> {
                match self { $(Self::$element => read::<$element>(octets)?.check().err()),+ }
            }

            pub(super) fn write(self, octets: &[u8], out: &mut String) -> fmt::Result {
                match self {$(
                    Self::$element => read::<$element>(octets).map_or(Ok(()), |e| write!(out, "{e}"))
                ),+}
            }
        }
    };
}

parts! {
    Siq Diq Qds Qdp Vti Nva Sva R32 Bsi Bcr Scd Sep Spe Oci Coi
    Sco Dco Rco Qos Qoi Qcc Qrp Qpm Qpa Fbp Tsc
    Nof Nos Lof Los Chs Frq Srq Scq Lsq Afq Sof
    Cp16Time2a Cp24Time2a Cp56Time2a
}

impl Part {
    /// Whether all its bit patterns are in range. These are most of a capture, so they go unchecked.
    pub(super) fn is_unconstrained(self) -> bool {
        matches!(self, Self::Siq | Self::Qds | Self::Nva | Self::Sva | Self::R32)
    }
}

/// A type identification.
#[derive(Debug)]
pub(super) struct Type {
    pub(super) id: u8,
    pub(super) name: &'static str,
    pub(super) title: &'static str,
    pub(super) parts: &'static [Part],
    /// Of all its parts. A segment's data follows them.
    pub(super) octets: usize,
}

impl Type {
    /// Whether its last part counts the octets of data that follow.
    pub(super) fn has_data(&self) -> bool {
        self.parts.last() == Some(&Part::Los)
    }

    /// Whether it is process information in the monitor direction.
    pub(super) fn is_monitored(&self) -> bool {
        self.id < 45
    }
}

macro_rules! types {
    ($($id:literal $name:ident [$($part:ident)*] $title:literal;)+) => {
        pub(super) fn find(id: u8) -> Option<&'static Type> {
            match id {
                $($id => Some(const { &Type {
                    id: $id,
                    name: stringify!($name),
                    title: $title,
                    parts: &[$(Part::$part),*],
                    octets: 0 $(+ Part::$part.octets())*,
                } }),)+
                _ => None,
            }
        }
    };
}

types! {
    1 M_SP_NA_1 [Siq] "single point";
    2 M_SP_TA_1 [Siq Cp24Time2a] "single point with a short time";
    3 M_DP_NA_1 [Diq] "double point";
    4 M_DP_TA_1 [Diq Cp24Time2a] "double point with a short time";
    5 M_ST_NA_1 [Vti Qds] "step position";
    6 M_ST_TA_1 [Vti Qds Cp24Time2a] "step position with a short time";
    7 M_BO_NA_1 [Bsi Qds] "bit string";
    8 M_BO_TA_1 [Bsi Qds Cp24Time2a] "bit string with a short time";
    9 M_ME_NA_1 [Nva Qds] "normalized value";
    10 M_ME_TA_1 [Nva Qds Cp24Time2a] "normalized value with a short time";
    11 M_ME_NB_1 [Sva Qds] "scaled value";
    12 M_ME_TB_1 [Sva Qds Cp24Time2a] "scaled value with a short time";
    13 M_ME_NC_1 [R32 Qds] "floating-point value";
    14 M_ME_TC_1 [R32 Qds Cp24Time2a] "floating-point value with a short time";
    15 M_IT_NA_1 [Bcr] "integrated total";
    16 M_IT_TA_1 [Bcr Cp24Time2a] "integrated total with a short time";
    17 M_EP_TA_1 [Sep Cp16Time2a Cp24Time2a] "protection event with a short time";
    18 M_EP_TB_1 [Spe Qdp Cp16Time2a Cp24Time2a] "protection start events with a short time";
    19 M_EP_TC_1 [Oci Qdp Cp16Time2a Cp24Time2a] "protection output circuits with a short time";
    20 M_PS_NA_1 [Scd Qds] "packed single points with change detection";
    21 M_ME_ND_1 [Nva] "normalized value without quality";
    30 M_SP_TB_1 [Siq Cp56Time2a] "single point with a time";
    31 M_DP_TB_1 [Diq Cp56Time2a] "double point with a time";
    32 M_ST_TB_1 [Vti Qds Cp56Time2a] "step position with a time";
    33 M_BO_TB_1 [Bsi Qds Cp56Time2a] "bit string with a time";
    34 M_ME_TD_1 [Nva Qds Cp56Time2a] "normalized value with a time";
    35 M_ME_TE_1 [Sva Qds Cp56Time2a] "scaled value with a time";
    36 M_ME_TF_1 [R32 Qds Cp56Time2a] "floating-point value with a time";
    37 M_IT_TB_1 [Bcr Cp56Time2a] "integrated total with a time";
    38 M_EP_TD_1 [Sep Cp16Time2a Cp56Time2a] "protection event with a time";
    39 M_EP_TE_1 [Spe Qdp Cp16Time2a Cp56Time2a] "protection start events with a time";
    40 M_EP_TF_1 [Oci Qdp Cp16Time2a Cp56Time2a] "protection output circuits with a time";
    45 C_SC_NA_1 [Sco] "single command";
    46 C_DC_NA_1 [Dco] "double command";
    47 C_RC_NA_1 [Rco] "regulating step command";
    48 C_SE_NA_1 [Nva Qos] "normalized set point";
    49 C_SE_NB_1 [Sva Qos] "scaled set point";
    50 C_SE_NC_1 [R32 Qos] "floating-point set point";
    51 C_BO_NA_1 [Bsi] "bit string command";
    58 C_SC_TA_1 [Sco Cp56Time2a] "single command with a time";
    59 C_DC_TA_1 [Dco Cp56Time2a] "double command with a time";
    60 C_RC_TA_1 [Rco Cp56Time2a] "regulating step command with a time";
    61 C_SE_TA_1 [Nva Qos Cp56Time2a] "normalized set point with a time";
    62 C_SE_TB_1 [Sva Qos Cp56Time2a] "scaled set point with a time";
    63 C_SE_TC_1 [R32 Qos Cp56Time2a] "floating-point set point with a time";
    64 C_BO_TA_1 [Bsi Cp56Time2a] "bit string command with a time";
    70 M_EI_NA_1 [Coi] "end of initialization";
    100 C_IC_NA_1 [Qoi] "interrogation";
    101 C_CI_NA_1 [Qcc] "counter interrogation";
    102 C_RD_NA_1 [] "read";
    103 C_CS_NA_1 [Cp56Time2a] "clock synchronization";
    104 C_TS_NA_1 [Fbp] "test";
    105 C_RP_NA_1 [Qrp] "reset process";
    106 C_CD_NA_1 [Cp16Time2a] "delay acquisition";
    107 C_TS_TA_1 [Tsc Cp56Time2a] "test with a time";
    110 P_ME_NA_1 [Nva Qpm] "normalized parameter";
    111 P_ME_NB_1 [Sva Qpm] "scaled parameter";
    112 P_ME_NC_1 [R32 Qpm] "floating-point parameter";
    113 P_AC_NA_1 [Qpa] "parameter activation";
    120 F_FR_NA_1 [Nof Lof Frq] "file ready";
    121 F_SR_NA_1 [Nof Nos Lof Srq] "section ready";
    122 F_SC_NA_1 [Nof Nos Scq] "call or select a directory, file or section";
    123 F_LS_NA_1 [Nof Nos Lsq Chs] "last section or segment";
    124 F_AF_NA_1 [Nof Nos Afq] "acknowledge a file or section";
    125 F_SG_NA_1 [Nof Nos Los] "segment";
    126 F_DR_TA_1 [Nof Lof Sof Cp56Time2a] "directory";
    127 F_SC_NB_1 [Nof Cp56Time2a Cp56Time2a] "query an archive";
}
