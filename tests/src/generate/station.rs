//! An IEC 104 station with one feeder, and its control centre.

use std::io::Write;

use iec_elements::companion::{Bcr, Dco, Diq, Qcc, Qds, Qoi, Siq, Vti};
use iec_elements::{CounterFlags, DoubleCommand, DoublePoint, Quality, R32};

use super::asdu::*;
use super::random::Random;
use super::tcp::{Connection, Container, Side};
use super::{Result, start};

const STARTDT: u8 = 0x07;
const STOPDT: u8 = 0x13;
const TESTFR: u8 = 0x43;
/// The standard's w: the most I-frames that go unacknowledged.
const WINDOW: u16 = 8;

const TRANSDUCER_ALARM: u32 = 101;
const BREAKER: u32 = 201;
const TAP: u32 = 301;
const KILOVOLTS: u32 = 1001;
const AMPERES: u32 = 1002;
const MEGAWATTS: u32 = 1003;
const MEGAVARS: u32 = 1004;
const ENERGY: u32 = 3001;
const BREAKER_COMMAND: u32 = 5001;

/// An interrogation, four minutes of values in which a transducer fails, and a breaker opened.
pub(super) fn sample(out: &mut dyn Write) -> Result {
    let mut link = Link::open(out)?;
    let mut random = Random(104);
    link.interrogate(&mut random)?;

    for step in 0..48 {
        link.tcp.wait(5000);
        if step == 14 || step == 19 {
            let alarm = Asdu::new(M_SP_TB_1, Cause::Spontaneous)
                .object(TRANSDUCER_ALARM, Siq::new(step == 14, GOOD_POINT)?);
            link.send(Side::Server, &[alarm.and(time_tag(link.tcp.now)?)])?;
        }
        if step == 36 {
            link.open_breaker()?;
        }
        let mut asdu = Asdu::new(M_ME_TF_1, Cause::Spontaneous);
        for (address, value) in feeder(&mut random, if step < 36 { 180 + step } else { 0 }) {
            let (value, quality) = match (address, step) {
                (KILOVOLTS, 14..19) => (0.0, Quality::IV),
                _ => (value, Quality::empty()),
            };
            asdu = asdu.object(address, R32::from(value)).and(Qds::new(quality)?);
            asdu = asdu.and(time_tag(link.tcp.now)?);
        }
        link.send(Side::Server, &[asdu])?;
    }

    let counters = Asdu::new(C_CI_NA_1, Cause::Activation).object(0, Qcc::new(5, 0)?);
    let energy = Bcr::new(8_412_907, 3, CounterFlags::empty())?;
    link.command(&counters, &[Asdu::new(M_IT_NA_1, Cause::CounterRequest).object(ENERGY, energy)])?;
    link.acknowledge()?;
    link.tcp.wait(20_000);
    link.control(TESTFR)?;
    link.close()
}

/// Spontaneous floats with and without time tags: 1 to 16 in an ASDU, and 1 to 3 ASDUs in a packet.
pub(super) fn large(out: &mut dyn Write, bytes: u64) -> Result {
    let mut link = Link::open(out)?;
    let mut random = Random(104);
    while link.tcp.written < bytes {
        let time = time_tag(link.tcp.now)?;
        let mut asdus = Vec::new();
        for _ in 0..=random.below(3) {
            let type_id = if random.below(2) == 0 { M_ME_NC_1 } else { M_ME_TF_1 };
            let mut asdu = Asdu::new(type_id, Cause::Spontaneous);
            for _ in 0..=random.below(16) {
                let quality = if random.below(100) == 0 { Quality::IV } else { Quality::empty() };
                let value = R32::from(random.near(0, 500_000) as f32 / 100.0);
                asdu = asdu.object(1000 + random.below(5000), value);
                asdu = asdu.and(Qds::new(quality)?);
                if type_id == M_ME_TF_1 {
                    asdu = asdu.and(time);
                }
            }
            asdus.push(asdu);
        }
        link.send(Side::Server, &asdus)?;
    }
    link.close()
}

/// The measurands of a 20 kV feeder that carries about this current.
fn feeder(random: &mut Random, amperes: i32) -> [(u32, f32); 4] {
    let volts = random.near(20_900 - 2 * amperes, 40);
    let amperes = if amperes == 0 { 0 } else { random.near(amperes, 6) };
    let kilovoltamperes = volts * amperes / 1000 * 1732 / 1000;
    [
        (KILOVOLTS, volts as f32 / 1000.0),
        (AMPERES, amperes as f32),
        (MEGAWATTS, (kilovoltamperes * 96 / 100) as f32 / 1000.0),
        (MEGAVARS, (-kilovoltamperes * 28 / 100) as f32 / 1000.0),
    ]
}

struct Link<'a> {
    tcp: Connection<'a>,
    /// The I-frames that each side has sent.
    sent: [u16; 2],
    unacknowledged: u16,
}

impl<'a> Link<'a> {
    fn open(out: &'a mut dyn Write) -> Result<Self> {
        let tcp = Connection::open(out, Container::Pcap, 2404, start(10)?.timestamp())?;
        let mut link = Self { tcp, sent: [0; 2], unacknowledged: 0 };
        link.control(STARTDT)?;
        Ok(link)
    }

    fn close(mut self) -> Result {
        self.acknowledge()?;
        self.control(STOPDT)?;
        Ok(self.tcp.close()?)
    }

    fn interrogate(&mut self, random: &mut Random) -> Result {
        let asdu = |type_id| Asdu::new(type_id, Cause::Interrogated);
        let values =
            feeder(random, 180).into_iter().fold(asdu(M_ME_NC_1), |asdu, (address, value)| {
                asdu.object(address, R32::from(value)).and(GOOD_VALUE)
            });
        let answers = [
            asdu(M_SP_NA_1).object(TRANSDUCER_ALARM, Siq::new(false, GOOD_POINT)?),
            asdu(M_DP_NA_1).object(BREAKER, Diq::new(DoublePoint::On, GOOD_POINT)?),
            asdu(M_ST_NA_1).object(TAP, Vti::new(-2, false)?).and(GOOD_VALUE),
            values,
        ];
        let request = Asdu::new(C_IC_NA_1, Cause::Activation).object(0, Qoi::new(20)?);
        self.command(&request, &answers)
    }

    /// Selects, then executes.
    fn open_breaker(&mut self) -> Result {
        let off = Dco::new(DoubleCommand::Off, 0, false)?;
        let order = |order| Asdu::new(C_DC_NA_1, Cause::Activation).object(BREAKER_COMMAND, order);
        for asdu in [order(off.with_select(true)), order(off)] {
            self.tcp.wait(800);
            self.send(Side::Client, std::slice::from_ref(&asdu))?;
            self.send(Side::Server, &[asdu.mirror(Cause::Confirmation)])?;
        }
        for state in [DoublePoint::Intermediate, DoublePoint::Off] {
            self.tcp.wait(35);
            let position = Asdu::new(M_DP_TB_1, Cause::RemoteCommand)
                .object(BREAKER, Diq::new(state, GOOD_POINT)?);
            self.send(Side::Server, &[position.and(time_tag(self.tcp.now)?)])?;
        }
        self.send(Side::Server, &[order(off).mirror(Cause::Termination)])
    }

    fn command(&mut self, request: &Asdu, answers: &[Asdu]) -> Result {
        self.send(Side::Client, std::slice::from_ref(request))?;
        self.send(Side::Server, &[request.mirror(Cause::Confirmation)])?;
        self.send(Side::Server, answers)?;
        self.send(Side::Server, &[request.mirror(Cause::Termination)])
    }

    /// Sends I-frames in one packet.
    fn send(&mut self, side: Side, asdus: &[Asdu]) -> Result {
        let (from, to) = (side as usize, 1 - side as usize);
        let mut packet = Vec::new();
        for asdu in asdus {
            let asdu = asdu.encode([2, 2, 3]);
            packet.extend([0x68, asdu.len() as u8 + 4]);
            packet.extend([from, to].iter().flat_map(|side| (self.sent[*side] << 1).to_le_bytes()));
            packet.extend(asdu);
            self.sent[from] = self.sent[from].wrapping_add(1);
        }
        self.tcp.send(side, &packet)?;
        self.unacknowledged = match side {
            Side::Client => 0,
            Side::Server => self.unacknowledged + asdus.len() as u16,
        };
        if self.unacknowledged >= WINDOW { self.acknowledge() } else { Ok(()) }
    }

    /// An S-frame from the control centre, if one is due.
    fn acknowledge(&mut self) -> Result {
        if std::mem::take(&mut self.unacknowledged) > 0 {
            let [low, high] = (self.sent[Side::Server as usize] << 1).to_le_bytes();
            self.tcp.send(Side::Client, &[0x68, 4, 1, 0, low, high])?;
        }
        Ok(())
    }

    /// A U-frame and its confirmation, whose function bit is the next one up.
    fn control(&mut self, activation: u8) -> Result {
        self.tcp.send(Side::Client, &[0x68, 4, activation, 0, 0, 0])?;
        Ok(self.tcp.send(Side::Server, &[0x68, 4, (activation & !3) << 1 | 3, 0, 0, 0])?)
    }
}
