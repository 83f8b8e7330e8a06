//! Joining general block transfer.

use std::collections::BTreeMap;

use serde_axdr::dlms::GeneralBlockTransfer;

use super::message::{Message, Stage, StageKind};
use crate::model::Finding;
use crate::model::limits::MAX_MESSAGE_BYTES;

/// What it costs to hold a block, besides its bytes.
const OVERHEAD: usize = 512;

/// A block that comes this many seconds after the one before belongs to another transfer.
const PATIENCE: f64 = 120.0;

/// The blocks from one sender.
#[derive(Debug, Default)]
pub(super) struct Sender {
    /// Each block's message, which is held back until the transfer ends, and its data.
    blocks: BTreeMap<u16, (Message, Vec<u8>)>,
    /// Acknowledgements are numbered too, so a transfer starts after the last of them.
    acknowledged_as: Option<u16>,
    last_block: Option<u16>,
    /// The receiver has spoken since the last block, so it may have asked for a lost one.
    may_resend: bool,
    /// Bytes were lost since the first block, perhaps the end of this transfer and the start of another.
    after_loss: bool,
    held: usize,
}

impl Sender {
    pub(super) fn held(&self) -> usize {
        self.held
    }

    pub(super) fn heard_from_receiver(&mut self) {
        self.may_resend = true;
    }

    pub(super) fn note_loss(&mut self) {
        self.after_loss = !self.blocks.is_empty();
    }

    /// Notes a block with no data that ends no transfer.
    pub(super) fn acknowledges(&mut self, block: &GeneralBlockTransfer) -> bool {
        let ends_transfer = block.block_control.is_last_block()
            && self
                .blocks
                .last_key_value()
                .is_some_and(|(highest, _)| highest.checked_add(1) == Some(block.block_number));
        let acknowledges = block.block_data.0.is_empty() && !ends_transfer;
        if acknowledges && self.blocks.is_empty() {
            self.acknowledged_as = Some(block.block_number);
        }
        acknowledges
    }

    /// Adds a block. Gives the transfer that it shows to be unfinished, and the one it completes.
    pub(super) fn add(
        &mut self,
        block: &GeneralBlockTransfer,
        message: Message,
    ) -> (Option<Message>, Option<Message>) {
        let (number, data) = (block.block_number, &block.block_data.0);
        let is_new = self.last_block.is_none()
            && self.blocks.last_key_value().is_none_or(|(highest, _)| number > *highest);
        // Filling a gap unasked would mix two pushes into one that nobody sent.
        let is_resent =
            self.may_resend && self.blocks.get(&number).is_none_or(|(_, held)| held == data);
        let before = self.blocks.last_key_value().and_then(|(_, (held, _))| held.origin.time);
        let pause = message
            .origin
            .time
            .zip(before)
            .map_or(0.0, |(now, before)| now.position() - before.position());
        let abandoned = match is_new || is_resent {
            _ if pause > PATIENCE => self.abandon("the next block came minutes later"),
            _ if self.held / 2 + data.len() > MAX_MESSAGE_BYTES => {
                self.abandon(&format!("it exceeds the limit of {} MiB", MAX_MESSAGE_BYTES >> 20))
            }
            true => None,
            false => self.abandon("another began"),
        };
        // Its message holds the data once more.
        self.held += 2 * data.len() + OVERHEAD;
        self.last_block =
            if block.block_control.is_last_block() { Some(number) } else { self.last_block };
        self.may_resend &= !is_new;
        match self.blocks.get_mut(&number) {
            Some((first, _)) => first.frames.extend(message.frames),
            None => drop(self.blocks.insert(number, (message, data.clone()))),
        }
        (abandoned, self.complete(number))
    }

    fn complete(&mut self, latest: u16) -> Option<Message> {
        let (first, last) = (*self.blocks.first_key_value()?.0, *self.blocks.last_key_value()?.0);
        let starts = first <= 1 || self.acknowledged_as == Some(first - 1);
        if !starts
            || self.last_block != Some(last)
            || self.blocks.len() != usize::from(last - first) + 1
        {
            return None;
        }
        let bytes = self.blocks.values().flat_map(|(_, data)| data).copied().collect();
        let origin = self.blocks.get(&latest)?.0.origin.clone();
        // A receiver that asks for a lost block again keeps the transfer whole.
        let doubtful = self.after_loss && !self.may_resend;
        let mut message = Message { origin, ..self.merge()? };
        if doubtful {
            message.findings.push(Finding::warning(
                0,
                "bytes were lost between these blocks, so they may belong to two messages",
            ));
        }
        message.context.stages.push(Stage { kind: StageKind::Joined, bytes });
        Some(message)
    }

    /// Gives up the blocks so far, as one record.
    pub(super) fn abandon(&mut self, why: &str) -> Option<Message> {
        let numbers: Vec<_> = self.blocks.keys().take(8).map(u16::to_string).collect();
        let more = if self.blocks.len() > numbers.len() { " and more" } else { "" };
        let mut message = self.merge()?;
        let text = format!(
            "a general block transfer is unfinished, with block {}{more}: {why}",
            numbers.join(", ")
        );
        message.findings.push(Finding::warning(0, text));
        Some(message)
    }

    fn merge(&mut self) -> Option<Message> {
        let mut messages = std::mem::take(self).blocks.into_values().map(|(message, _)| message);
        let mut merged = messages.next_back()?;
        let (mut frames, mut earlier) = (Vec::new(), Vec::new());
        for message in messages {
            frames.extend(message.frames);
            merged.findings.extend(message.findings);
            earlier.push(message.apdu.into());
        }
        merged.frames.splice(..0, frames);
        merged.context.earlier_blocks = earlier;
        Some(merged)
    }
}
