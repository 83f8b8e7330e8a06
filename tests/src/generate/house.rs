//! An invented house with solar panels, as its meter sees it.

use jiff::{SignedDuration, ZonedDateTime};
use serde_axdr::cosem::{DateTime, DeviationSign, Obis};

use super::Result;
use super::random::Random;

pub(super) const IMPORTED: Obis = electricity(1, 8);
pub(super) const EXPORTED: Obis = electricity(2, 8);
pub(super) const VOLTAGES: [Obis; 3] = [electricity(32, 7), electricity(52, 7), electricity(72, 7)];

pub(super) const fn electricity(quantity: u8, processing: u8) -> Obis {
    Obis::new(1, 0, quantity, processing, 0, 255)
}

/// What the house draws in each hour of the day, in W. It is negative while the sun supplies more.
const NET_POWER: [i32; 24] = [
    260, 210, 190, 190, 200, 320, 1150, 1480, 380, -620, -1650, -2400, -2150, -2550, -2100, -1300,
    -250, 1250, 2600, 2050, 1350, 980, 620, 370,
];

pub(super) struct House {
    random: Random,
    pub(super) now: ZonedDateTime,
    /// In W, negative for export.
    power: i32,
    /// In Wh.
    pub(super) imported: u32,
    /// In Wh.
    pub(super) exported: u32,
    /// Of each phase, in 0.1 V.
    pub(super) voltages: [u16; 3],
}

impl House {
    pub(super) fn new(now: ZonedDateTime) -> Self {
        let (imported, exported) = (12_482_310, 3_907_655);
        Self { random: Random(1), now, power: 0, imported, exported, voltages: [2300; 3] }
    }

    /// Lets time pass at one steady power.
    pub(super) fn run(&mut self, minutes: u32) {
        let hour = usize::from(self.now.hour().unsigned_abs());
        let (from, to) = (NET_POWER[hour], NET_POWER[(hour + 1) % 24]);
        self.power = self.random.near(from + (to - from) * i32::from(self.now.minute()) / 60, 120);
        self.imported = self.imported.wrapping_add(self.import() * minutes / 60);
        self.exported = self.exported.wrapping_add(self.export() * minutes / 60);
        self.voltages = [(); 3].map(|()| self.random.near(2312 - self.power / 80, 9) as u16);
        self.now += SignedDuration::from_mins(minutes.into());
    }

    pub(super) fn clock(&self) -> Result<DateTime> {
        Ok(DateTime::from_jiff(&self.now, DeviationSign::Standard)?)
    }

    /// In W.
    pub(super) fn import(&self) -> u32 {
        self.power.max(0).unsigned_abs()
    }

    /// In W.
    pub(super) fn export(&self) -> u32 {
        self.power.min(0).unsigned_abs()
    }

    /// Of each phase, in 0.01 A.
    pub(super) fn currents(&self) -> [u16; 3] {
        self.voltages
            .map(|voltage| (self.power.unsigned_abs() * 1000 / 3 / u32::from(voltage)) as u16)
    }
}
