//! One information object, and what its elements say.

use iec_elements::companion::*;
use iec_elements::{Cp16Time2a, Cp24Time2a, Cp56Time2a, DateTime, Element, R32};

use super::types::{Part, Type, read};
use crate::codecs::element::CENTURY;
use crate::model::{Finding, Quality, Value};

pub(super) struct Object<'a> {
    pub(super) of: &'static Type,
    pub(super) address: u32,
    /// Where it starts in the ASDU, with its address if that is sent.
    pub(super) start: usize,
    /// Where its elements start.
    pub(super) offset: usize,
    pub(super) elements: &'a [u8],
    /// The content of a file segment.
    pub(super) data: &'a [u8],
}

/// A time tag that can be, or one that cannot.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Clock {
    Date(DateTime),
    /// The minute and its milliseconds.
    OfHour(u8, u16),
    /// An archive query leaves a limit open with a time of zeros.
    Open,
    Impossible(iec_elements::Error),
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Tag {
    pub(super) clock: Clock,
    pub(super) invalid: bool,
    pub(super) summer_time: bool,
    pub(super) substituted: bool,
}

impl Tag {
    pub(super) fn is_doubtful(&self) -> bool {
        self.invalid || matches!(self.clock, Clock::Impossible(_))
    }

    /// The set flags, each after a space.
    pub(super) fn marks(&self) -> impl Iterator<Item = &'static str> {
        [(self.summer_time, " SU"), (self.substituted, " GEN"), (self.invalid, " time IV")]
            .into_iter()
            .filter_map(|(set, mark)| set.then_some(mark))
    }
}

/// `Quality` has its own bits, since parts 101 and 104 use the same ones for different flags.
macro_rules! quality {
    ($flags:expr, $type:ty: $($flag:ident)+) => {{
        let mut quality = Quality::empty();
        $(quality.set(Quality::$flag, $flags.contains(<$type>::$flag));)+
        quality
    }};
}

impl<'a> Object<'a> {
    /// Each element, with its offset in the ASDU and its octets.
    #[inline]
    pub(super) fn parts(&self) -> impl Iterator<Item = (Part, usize, &'a [u8])> + use<'a> {
        let (mut offset, mut rest) = (self.offset, self.elements);
        self.of.parts.iter().map_while(move |part| {
            let octets = rest.split_off(..part.octets())?;
            offset += octets.len();
            Some((*part, offset - octets.len(), octets))
        })
    }

    /// The number in its first element; for file transfer, that is the file's name.
    pub(super) fn value(&self) -> Value {
        self.parts().next().and_then(|(part, _, octets)| value(part, octets)).unwrap_or_default()
    }

    pub(super) fn quality(&self) -> Quality {
        self.parts().find_map(|(part, _, octets)| quality(part, octets)).unwrap_or_default()
    }

    /// S/E, of a command that has it.
    pub(super) fn select(&self) -> Option<bool> {
        self.parts().find_map(|(part, _, octets)| match part {
            Part::Sco => read(octets).map(Sco::select),
            Part::Dco => read(octets).map(Dco::select),
            Part::Rco => read(octets).map(Rco::select),
            Part::Qos => read(octets).map(Qos::select),
            _ => None,
        })
    }

    pub(super) fn tags(&self) -> impl Iterator<Item = Tag> {
        self.parts().filter_map(|(part, _, octets)| self.tag(part, octets))
    }

    #[inline]
    pub(super) fn tag(&self, part: Part, octets: &[u8]) -> Option<Tag> {
        match part {
            Part::Cp24Time2a => read(octets).map(|time: Cp24Time2a| Tag {
                clock: time.check().map_or_else(Clock::Impossible, |time| {
                    Clock::OfHour(time.minutes(), time.milliseconds())
                }),
                invalid: time.invalid(),
                summer_time: false,
                substituted: time.substituted(),
            }),
            Part::Cp56Time2a => read(octets).map(|time: Cp56Time2a| Tag {
                clock: match time.with_invalid(false).to_date_time(CENTURY) {
                    Ok(date) => Clock::Date(date),
                    Err(_) if self.of.id == 127 && octets == [0; 7] => Clock::Open,
                    Err(error) => Clock::Impossible(error),
                },
                invalid: time.invalid(),
                summer_time: time.summer_time(),
                substituted: time.substituted(),
            }),
            _ => None,
        }
    }

    /// Warns of each element that is out of range.
    #[inline]
    pub(super) fn check(&self, findings: &mut Vec<Finding>) {
        for (part, offset, octets) in self.parts().filter(|(part, ..)| !part.is_unconstrained()) {
            let (what, fault) = match self.tag(part, octets).map(|tag| tag.clock) {
                Some(Clock::Impossible(fault)) => ("an impossible time", Some(fault)),
                Some(_) => continue,
                None => ("a value out of range", part.fault(octets)),
            };
            if let Some(fault) = fault {
                let message = format!("object {} has {what}: {fault}", self.address);
                findings.push(Finding::warning(offset, message));
            }
        }
    }
}

fn value(part: Part, octets: &[u8]) -> Option<Value> {
    Some(match part {
        Part::Siq => u8::from(read::<Siq>(octets)?.on()).into(),
        Part::Diq => (read::<Diq>(octets)?.state() as u8).into(),
        Part::Sep => (read::<Sep>(octets)?.state() as u8).into(),
        Part::Vti => read::<Vti>(octets)?.value().into(),
        Part::Nva => read::<Nva>(octets)?.value().into(),
        Part::Sva => read::<Sva>(octets)?.value().into(),
        Part::R32 => read::<R32>(octets)?.value().into(),
        Part::Bsi => read::<Bsi>(octets)?.value().into(),
        Part::Bcr => read::<Bcr>(octets)?.value().into(),
        Part::Scd => read::<Scd>(octets)?.status().bits().into(),
        Part::Spe => read::<Spe>(octets)?.events().bits().into(),
        Part::Oci => read::<Oci>(octets)?.circuits().bits().into(),
        Part::Coi => read::<Coi>(octets)?.cause().into(),
        Part::Sco => u8::from(read::<Sco>(octets)?.on()).into(),
        Part::Dco => (read::<Dco>(octets)?.state() as u8).into(),
        Part::Rco => (read::<Rco>(octets)?.step() as u8).into(),
        Part::Qoi => read::<Qoi>(octets)?.value().into(),
        Part::Qcc => read::<Qcc>(octets)?.to_octets()[0].into(),
        Part::Qrp => read::<Qrp>(octets)?.value().into(),
        Part::Qpa => read::<Qpa>(octets)?.value().into(),
        Part::Fbp => read::<Fbp>(octets)?.value().into(),
        Part::Tsc => read::<Tsc>(octets)?.value().into(),
        Part::Nof => read::<Nof>(octets)?.value().into(),
        Part::Cp16Time2a => read::<Cp16Time2a>(octets)?.milliseconds().into(),
        _ => return None,
    })
}

fn quality(part: Part, octets: &[u8]) -> Option<Quality> {
    let point = |flags: PointQuality| quality!(flags, PointQuality: BL SB NT IV);
    let event = |flags: EventQuality| quality!(flags, EventQuality: EI BL SB NT IV);
    Some(match part {
        Part::Siq => point(read::<Siq>(octets)?.quality()),
        Part::Diq => point(read::<Diq>(octets)?.quality()),
        Part::Sep => event(read::<Sep>(octets)?.quality()),
        Part::Qdp => event(read::<Qdp>(octets)?.quality()),
        Part::Qds => {
            quality!(read::<Qds>(octets)?.quality(), iec_elements::Quality: OV BL SB NT IV)
        }
        Part::Bcr => quality!(read::<Bcr>(octets)?.flags(), iec_elements::CounterFlags: CY CA IV),
        _ => return None,
    })
}
