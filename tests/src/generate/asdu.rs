//! The ASDUs of parts 101 and 104, from one station.

use iec_elements::companion::{PointQuality, Qds};
use iec_elements::{Century, Cp56Time2a, Element, Mode};
use jiff::Timestamp;
use jiff::tz::Offset;

use super::Result;

pub(super) const M_SP_NA_1: u8 = 1;
pub(super) const M_DP_NA_1: u8 = 3;
pub(super) const M_ST_NA_1: u8 = 5;
pub(super) const M_ME_NA_1: u8 = 9;
pub(super) const M_ME_NB_1: u8 = 11;
pub(super) const M_ME_NC_1: u8 = 13;
pub(super) const M_IT_NA_1: u8 = 15;
pub(super) const M_SP_TB_1: u8 = 30;
pub(super) const M_DP_TB_1: u8 = 31;
pub(super) const M_ME_TF_1: u8 = 36;
pub(super) const C_DC_NA_1: u8 = 46;
pub(super) const M_EI_NA_1: u8 = 70;
pub(super) const C_IC_NA_1: u8 = 100;
pub(super) const C_CI_NA_1: u8 = 101;
pub(super) const C_CS_NA_1: u8 = 103;

pub(super) const GOOD_POINT: PointQuality = PointQuality::empty();
pub(super) const GOOD_VALUE: Qds = Qds::from_octets([0]);

/// The cause of transmission.
#[derive(Debug, Clone, Copy)]
pub(super) enum Cause {
    Periodic = 1,
    Spontaneous = 3,
    Initialized = 4,
    Activation = 6,
    Confirmation = 7,
    Termination = 10,
    RemoteCommand = 11,
    Interrogated = 20,
    CounterRequest = 37,
}

#[derive(Debug, Clone)]
pub(super) struct Asdu {
    type_id: u8,
    cause: Cause,
    objects: Vec<(u32, Vec<u8>)>,
}

impl Asdu {
    pub(super) fn new(type_id: u8, cause: Cause) -> Self {
        Self { type_id, cause, objects: Vec::new() }
    }

    /// Starts an information object with its first element.
    pub(super) fn object(mut self, address: u32, element: impl Element) -> Self {
        self.objects.push((address, Vec::new()));
        self.and(element)
    }

    /// Adds an element to the last object.
    pub(super) fn and(mut self, element: impl Element) -> Self {
        if let Some((_, octets)) = self.objects.last_mut() {
            octets.extend(element.octets(Mode::One));
        }
        self
    }

    /// The same objects with another cause, as a station mirrors a command.
    pub(super) fn mirror(&self, cause: Cause) -> Self {
        Self { cause, ..self.clone() }
    }

    /// With common address 1, and these widths of cause, common address and object address.
    pub(super) fn encode(&self, [cause, common, object]: [usize; 3]) -> Vec<u8> {
        let mut octets = vec![self.type_id, self.objects.len() as u8];
        octets.extend(&[self.cause as u8, 0][..cause]);
        octets.extend(&[1, 0][..common]);
        for (address, elements) in &self.objects {
            octets.extend(&address.to_le_bytes()[..object]);
            octets.extend(elements);
        }
        octets
    }
}

/// The time tag of a station whose clock keeps UTC.
pub(super) fn time_tag(now: Timestamp) -> Result<Cp56Time2a> {
    let civil = Offset::UTC.to_datetime(now).try_into()?;
    Ok(Cp56Time2a::from_date_time(civil, Century::starting(2000))?)
}
