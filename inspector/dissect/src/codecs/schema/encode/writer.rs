//! Collects runs of bits, some of which are known only after those that follow them.

use std::collections::VecDeque;
use std::ops::Range;

use super::{Encoding, Span};
use crate::model::Role;

#[derive(Debug, Default)]
pub(super) struct Writer {
    /// The field that new pieces belong to.
    pub(super) field: usize,
    pieces: Vec<Piece>,
    /// The bits of every piece, in the order that they became known.
    store: Vec<u8>,
    bits: usize,
}

#[derive(Debug, Clone, Default)]
pub(super) struct Piece {
    field: usize,
    /// Padding has none.
    role: Option<Role>,
    /// In the store.
    bits: Range<usize>,
}

/// A place kept for a piece.
#[derive(Debug, Clone, Copy)]
pub(super) struct Slot {
    piece: usize,
    bits_before: usize,
}

impl Writer {
    pub(super) fn octets(&mut self, role: Role, octets: &[u8]) {
        self.bits(role, octets, 0..octets.len() * 8);
    }

    /// Writes some bits of `octets`, counted from the most significant of the first.
    pub(super) fn bits(&mut self, role: Role, octets: &[u8], bits: Range<usize>) {
        let slot = self.reserve();
        self.fill_bits(slot, Some(role), octets, bits);
    }

    /// Writes an unsigned big-endian number in `width` bits.
    pub(super) fn unsigned(&mut self, role: Role, number: &[u8], width: usize) {
        let mut octets = vec![0; width.div_ceil(8).saturating_sub(number.len())];
        octets.extend(number);
        self.bits(role, &octets, octets.len() * 8 - width..octets.len() * 8);
    }

    pub(super) fn number(&mut self, role: Role, number: usize, width: usize) {
        self.unsigned(role, &number.to_be_bytes(), width);
    }

    /// Writes up to eight zeros.
    pub(super) fn pad(&mut self, bits: usize) {
        let slot = self.reserve();
        self.fill_bits(slot, None, &[0], 0..bits);
    }

    pub(super) fn reserve(&mut self) -> Slot {
        self.pieces.push(Piece::default());
        Slot { piece: self.pieces.len() - 1, bits_before: self.bits }
    }

    /// The bits written since the slot was reserved.
    pub(super) fn since(&self, slot: Slot) -> usize {
        self.bits - slot.bits_before
    }

    pub(super) fn fill(&mut self, slot: Slot, role: Role, octets: &[u8]) {
        self.fill_bits(slot, Some(role), octets, 0..octets.len() * 8);
    }

    pub(super) fn fill_flag(&mut self, slot: Slot, set: bool) {
        self.fill_bits(slot, Some(Role::Flag), &[set.into()], 7..8);
    }

    fn fill_bits(&mut self, slot: Slot, role: Option<Role>, octets: &[u8], bits: Range<usize>) {
        let start = self.store.len() * 8 + bits.start % 8;
        self.store.extend(&octets[bits.start / 8..bits.end.div_ceil(8)]);
        self.pieces[slot.piece] =
            Piece { field: self.field, role, bits: start..start + bits.len() };
        self.bits += bits.len();
    }

    /// Takes back all from the slot on, so that lengths can go between its bits.
    pub(super) fn take_back(&mut self, slot: Slot) -> VecDeque<Piece> {
        self.bits = slot.bits_before;
        self.pieces.split_off(slot.piece).into()
    }

    /// Writes the first bits of what was taken back.
    pub(super) fn put_back(&mut self, pieces: &mut VecDeque<Piece>, mut bits: usize) {
        self.bits += bits;
        while bits > 0
            && let Some(mut piece) = pieces.pop_front()
        {
            if piece.bits.len() > bits {
                let cut = piece.bits.start + bits;
                pieces.push_front(Piece { bits: cut..piece.bits.end, ..piece });
                piece.bits.end = cut;
            }
            bits -= piece.bits.len();
            self.pieces.push(piece);
        }
    }

    pub(super) fn finish(self) -> Encoding {
        let mut bytes = vec![0; self.bits.div_ceil(8)];
        let mut spans: Vec<Span> = Vec::new();
        let mut end = 0;
        for Piece { field, role, bits: stored } in self.pieces {
            let bits = end..end + stored.len();
            end = bits.end;
            for (from, to) in stored.zip(bits.clone()) {
                bytes[to / 8] |= (self.store[from / 8] << (from % 8) & 0x80) >> (to % 8);
            }
            let Some(role) = role.filter(|_| !bits.is_empty()) else { continue };
            match spans.last_mut() {
                Some(last)
                    if (last.field, last.role, last.bits.end) == (field, role, bits.start) =>
                {
                    last.bits.end = bits.end;
                }
                _ => spans.push(Span { field, role, bits }),
            }
        }
        Encoding { bytes, spans }
    }
}
