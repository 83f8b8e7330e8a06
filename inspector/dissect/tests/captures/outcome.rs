//! Runs the pipeline, and puts what it delivers in a form that is easy to compare.

use std::io::Read;
use std::ops::ControlFlow;

use axdr_dissect::message::{Body, Message, Report, Want};
use axdr_dissect::options::{DecodeAs, Options};
use axdr_dissect::pipeline::{self, Overview};

/// What one record holds.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Held {
    Apdu(Vec<u8>),
    Asdu(Vec<u8>),
    Data(Vec<u8>),
    /// A link frame with no message.
    Frame,
    Damaged,
    /// This many undecodable bytes; 0 for bytes that the capture lacks.
    Unread(usize),
}

pub(crate) struct Outcome {
    pub messages: Vec<Message>,
    pub overview: Overview,
}

pub(crate) fn read(file: impl AsRef<[u8]>) -> Outcome {
    read_with(&mut file.as_ref(), &Options::default())
}

pub(crate) fn read_as(file: impl AsRef<[u8]>, decode_as: DecodeAs) -> Outcome {
    read_with(&mut file.as_ref(), &Options { decode_as, ..Options::default() })
}

pub(crate) fn read_with(source: &mut dyn Read, options: &Options) -> Outcome {
    let mut messages = Vec::new();
    let mut keep = |message| {
        messages.push(message);
        ControlFlow::Continue(())
    };
    let overview = pipeline::read(source, options, &mut keep).expect("memory can be read");
    Outcome { messages, overview }
}

pub(crate) fn held(message: &Message) -> Held {
    match &message.body {
        Body::Dlms(apdu) => Held::Apdu(apdu.bytes.clone()),
        Body::Asdu(bytes, _) => Held::Asdu(bytes.clone()),
        Body::Data(bytes) | Body::Declared(bytes) => Held::Data(bytes.clone()),
        Body::Undecodable(bytes) => Held::Unread(bytes.len()),
        Body::None if message.frames.iter().any(|frame| frame.damaged) => Held::Damaged,
        Body::None => Held::Frame,
    }
}

impl Outcome {
    pub(crate) fn held(&self) -> Vec<Held> {
        self.messages.iter().map(held).collect()
    }

    /// Only the APDUs and ASDUs.
    pub(crate) fn bodies(&self) -> Vec<Held> {
        let mut all = self.held();
        all.retain(|held| matches!(held, Held::Apdu(_) | Held::Asdu(_)));
        all
    }

    pub(crate) fn report(&self, position: usize) -> Report {
        self.messages[position].examine(&Options::default(), Want::ALL)
    }

    /// The problems of one record, joined.
    pub(crate) fn findings(&self, position: usize) -> String {
        let findings = self.report(position).findings.into_iter();
        findings.map(|finding| finding.message).collect::<Vec<_>>().join("; ")
    }

    /// The time and the direction of each record.
    pub(crate) fn origins(&self) -> Vec<String> {
        let origins = self.messages.iter().map(|message| {
            let time = message.origin.time.map(|time| time.to_string()).unwrap_or_default();
            format!("{time} {}", message.origin.direction).trim().to_owned()
        });
        origins.collect()
    }

    pub(crate) fn notes(&self) -> String {
        self.overview.notes.join("\n")
    }
}

/// A source that gives so many bytes at a time, like a serial port.
pub(crate) struct Trickle<'a>(pub &'a [u8], pub usize);

impl Read for Trickle<'_> {
    fn read(&mut self, target: &mut [u8]) -> std::io::Result<usize> {
        let length = target.len().min(self.1);
        self.0.read(&mut target[..length])
    }
}
