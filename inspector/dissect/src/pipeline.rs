//! Runs a file through every stage.

use std::io::{self, Read};
use std::ops::ControlFlow;

use crate::container;
use crate::link::Outlet;
use crate::message::dlms::Sessions;
use crate::message::{Body, Message};
use crate::model::Status;
use crate::options::Options;

/// What was learnt about a capture as a whole.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Overview {
    /// Such as `pcapng` or `text log`.
    pub container: &'static str,
    /// How many records were delivered.
    pub messages: u64,
    /// Sentences for the user: unrelated traffic that was passed over, detected widths, and what
    /// was tried on a file in which nothing was found.
    pub notes: Vec<String>,
}

/// Reads a capture as it arrives, and delivers its messages in order until `deliver` breaks.
///
/// Damage is reported as a message; only a failure to read is an error.
pub fn read(
    input: &mut dyn Read,
    options: &Options,
    deliver: &mut dyn FnMut(Message) -> ControlFlow<()>,
) -> io::Result<Overview> {
    let mut numbering = Numbering { deliver, delivered: 0, flow: ControlFlow::Continue(()) };
    let mut sessions = Sessions::new(options);
    let mut sink = |message: Message| {
        if matches!(message.body, Body::Dlms(_)) {
            sessions.accept(message, &mut |message| numbering.emit(message));
        } else {
            if message.findings.iter().any(|finding| finding.status == Status::Error) {
                sessions.note_loss(message.origin.connection);
            }
            numbering.emit(message);
        }
        numbering.flow
    };
    let mut out = Outlet::new(options, &mut sink);
    let container = container::read(input, &options.decode_as, &mut out);
    let notes = out.finish();
    sessions.finish(&mut |message| numbering.emit(message));
    Ok(Overview { container: container?, messages: numbering.delivered, notes })
}

struct Numbering<'a> {
    deliver: &'a mut dyn FnMut(Message) -> ControlFlow<()>,
    delivered: u64,
    flow: ControlFlow<()>,
}

impl Numbering<'_> {
    fn emit(&mut self, mut message: Message) -> u64 {
        if self.flow.is_continue() {
            self.delivered += 1;
            message.index = self.delivered;
            self.flow = (self.deliver)(message);
        }
        self.delivered
    }
}
