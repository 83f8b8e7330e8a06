//! An unbalanced IEC 101 line, as the controlling station logs it.

use std::io::Write;

use iec_elements::companion::{Coi, Diq, Nva, PointQuality, Qds, Qoi, Siq, Sva};
use iec_elements::{DoublePoint, FixedPoint, Overflow, Quality};
use jiff::{SignedDuration, ZonedDateTime};

use super::asdu::*;
use super::random::Random;
use super::{Result, frames, log, start};

const LINK_ADDRESS: u8 = 3;
const WIDTHS: [usize; 3] = [1, 1, 2];

// The control field, from the controlling station.
const RESET_LINK: u8 = 0x40;
const REQUEST_STATUS: u8 = 0x49;
const SEND: u8 = 0x53;
const REQUEST_CLASS_1: u8 = 0x5a;
const REQUEST_CLASS_2: u8 = 0x5b;
const FRAME_COUNT: u8 = 0x20;

// The control field, from the controlled station.
const ACK: u8 = 0x00;
const DATA: u8 = 0x08;
const STATUS: u8 = 0x0b;
const ACCESS_DEMAND: u8 = 0x20;
const NOTHING_TO_SEND: [u8; 1] = [0xe5];

/// Start-up, an interrogation, a clock synchronization, and polling with one alarm.
pub(super) fn sample(out: &mut dyn Write) -> Result {
    writeln!(out, "# A generated sample: an unbalanced line, logged at the controlling station.")?;
    let mut line = Line { out, now: start(14)?, frame_count: 0 };
    line.exchange(&fixed(REQUEST_STATUS), &fixed(STATUS))?;
    line.exchange(&fixed(RESET_LINK), &fixed(ACK | ACCESS_DEMAND))?;
    line.fetch(&[Asdu::new(M_EI_NA_1, Cause::Initialized).object(0, Coi::new(0, false)?)])?;

    let asdu = |type_id| Asdu::new(type_id, Cause::Interrogated);
    let blocked = Siq::new(true, PointQuality::BL)?;
    let request = Asdu::new(C_IC_NA_1, Cause::Activation).object(0, Qoi::new(20)?);
    line.send(&request)?;
    line.fetch(&[
        request.mirror(Cause::Confirmation),
        asdu(M_SP_NA_1).object(101, Siq::new(false, GOOD_POINT)?).object(102, blocked),
        asdu(M_DP_NA_1).object(201, Diq::new(DoublePoint::On, GOOD_POINT)?),
        asdu(M_ME_NB_1).object(1101, Sva::from(-45)).and(GOOD_VALUE),
        request.mirror(Cause::Termination),
    ])?;

    let clock = Asdu::new(C_CS_NA_1, Cause::Activation).object(0, time_tag(line.now.timestamp())?);
    line.send(&clock)?;
    line.fetch(&[clock.mirror(Cause::Confirmation)])?;

    let mut random = Random(101);
    for step in 0..16 {
        // A load that leaves the range of its input for a while.
        let load = f64::from(random.near(1060 - (step - 10) * (step - 10) * 7, 8)) / 1000.0;
        let quality = if load >= 1.0 { Quality::OV } else { Quality::empty() };
        let values = Asdu::new(M_ME_NA_1, Cause::Periodic)
            .object(1001, Nva::from_f64(load, Overflow::Saturate)?)
            .and(Qds::new(quality)?)
            .object(1002, Nva::from_f64(f64::from(random.near(835, 4)) / 1000.0, Overflow::Refuse)?)
            .and(GOOD_VALUE);
        line.poll(&variable(if step == 8 { DATA | ACCESS_DEMAND } else { DATA }, &values))?;
        if step == 8 {
            let alarm =
                Asdu::new(M_SP_TB_1, Cause::Spontaneous).object(101, Siq::new(true, GOOD_POINT)?);
            line.fetch(&[alarm.and(time_tag(line.now.timestamp())?)])?;
        }
        line.poll(&NOTHING_TO_SEND)?;
    }
    Ok(())
}

struct Line<'a> {
    out: &'a mut dyn Write,
    now: ZonedDateTime,
    frame_count: u8,
}

impl Line<'_> {
    fn send(&mut self, asdu: &Asdu) -> Result {
        let control = self.counted(SEND);
        self.exchange(&variable(control, asdu), &fixed(ACK | ACCESS_DEMAND))
    }

    /// Asks for class 1 data for as long as the station has more.
    fn fetch(&mut self, asdus: &[Asdu]) -> Result {
        for (asdu, left) in asdus.iter().zip((0..asdus.len()).rev()) {
            let control = self.counted(REQUEST_CLASS_1);
            let answer = variable(if left > 0 { DATA | ACCESS_DEMAND } else { DATA }, asdu);
            self.exchange(&fixed(control), &answer)?;
        }
        Ok(())
    }

    fn poll(&mut self, answer: &[u8]) -> Result {
        self.now += SignedDuration::from_secs(1);
        let control = self.counted(REQUEST_CLASS_2);
        self.exchange(&fixed(control), answer)
    }

    fn counted(&mut self, control: u8) -> u8 {
        self.frame_count ^= FRAME_COUNT;
        control | self.frame_count
    }

    fn exchange(&mut self, request: &[u8], answer: &[u8]) -> Result {
        for (direction, frame) in [("TX", request), ("RX", answer)] {
            self.now += SignedDuration::from_millis(20 + frame.len() as i64);
            log::line(self.out, &self.now, direction, frame)?;
        }
        Ok(())
    }
}

fn fixed(control: u8) -> Vec<u8> {
    frames::fixed(&[control, LINK_ADDRESS])
}

fn variable(control: u8, asdu: &Asdu) -> Vec<u8> {
    frames::variable(&[vec![control, LINK_ADDRESS], asdu.encode(WIDTHS)].concat())
}
