//! Unaligned PER.

use std::ops::Range;

use num_bigint::BigInt;

use super::Encoder;
use crate::codecs::schema::datum::Datum;
use crate::codecs::schema::model::{Enumeration, Kind, Member, Members, Type};
use crate::codecs::schema::strings::{Alphabet, packed};
use crate::model::Role;

/// From this many units on, a length announces only a fragment.
const FRAGMENT: usize = 16 << 10;

/// The bits of a number that has this many values.
fn width(values: usize) -> usize {
    values.next_power_of_two().trailing_zeros() as usize
}

impl Encoder<'_> {
    /// A complete encoding is whole octets, and at least one.
    pub(super) fn uper_whole(&mut self, ty: &Type, datum: &Datum) {
        let start = self.out.reserve();
        self.uper(ty, datum);
        let bits = self.out.since(start);
        self.out.pad(if bits == 0 { 8 } else { bits.wrapping_neg() % 8 });
    }

    fn uper(&mut self, ty: &Type, datum: &Datum) {
        match (datum, &ty.kind) {
            (Datum::Boolean(value), _) => self.out.number(Role::Content, (*value).into(), 1),
            (Datum::Integer(number), _) => self.uper_integer(ty, number),
            (Datum::Enumerated(number), Kind::Enumerated(items)) => self.enumerated(items, *number),
            (Datum::Bits(bits), Kind::Bits(named)) => {
                // Named bits go without trailing zeros, as far as the size allows.
                let needed = bits.trim_end_matches('0').len().max(ty.allowed.sizes().0);
                let trims = !named.names.is_empty() && ty.allowed.contains(needed);
                let octets = packed(bits);
                self.sized(ty, if trims { needed } else { bits.len() }, &mut |encoder, bits| {
                    encoder.out.bits(Role::Content, &octets, bits);
                });
            }
            (Datum::Octets(octets), Kind::ObjectIdentifier) => self.counted_octets(octets),
            (Datum::Octets(octets), _) => self.sized(ty, octets.len(), &mut |encoder, range| {
                encoder.out.octets(Role::Content, &octets[range]);
            }),
            (Datum::Text(text), Kind::Text(alphabet)) => self.text(ty, *alphabet, text),
            (Datum::Sequence(components), Kind::Sequence(members)) => {
                self.sequence(members, components);
            }
            (Datum::Choice(position, chosen), Kind::Choice(members)) => {
                self.choice(members, *position, chosen);
            }
            (Datum::List(items), Kind::List(item)) => {
                self.sized(ty, items.len(), &mut |encoder, range| {
                    for datum in &items[range] {
                        encoder.field(|encoder| encoder.uper(&encoder.module.types[*item], datum));
                    }
                });
            }
            _ => {}
        }
    }

    /// Says whether an addition follows, if the type is extensible.
    fn extension_bit(&mut self, extensible: bool, extended: bool) {
        self.out.number(Role::Flag, extended.into(), extensible.into());
    }

    fn uper_integer(&mut self, ty: &Type, number: &BigInt) {
        self.extension_bit(ty.allowed.extensible, false);
        let offset = |least: &BigInt| (number - least).to_bytes_be().1;
        match ty.allowed.bounds() {
            (Some(least), Some(most)) => {
                self.out.unsigned(Role::Content, &offset(least), (most - least).bits() as usize);
            }
            (Some(least), None) => self.counted_octets(&offset(least)),
            (None, _) => self.counted_octets(&number.to_signed_bytes_be()),
        }
    }

    fn enumerated(&mut self, enumeration: &Enumeration, number: u8) {
        let numbers: Vec<_> = enumeration.items.iter().map(|item| item.1).collect();
        let position = numbers.iter().position(|it| *it == number).unwrap_or_default();
        self.index(Role::Content, &numbers, enumeration.root, position);
    }

    /// Writes the rank of a key among those on its side of the extension marker, and says
    /// whether it is an addition.
    fn index<K: Ord>(&mut self, role: Role, keys: &[K], root: Option<usize>, at: usize) -> bool {
        let (in_root, additions) = keys.split_at(root.unwrap_or(keys.len()));
        let rank = |among: &[K]| among.iter().filter(|key| **key < keys[at]).count();
        let is_addition = at >= in_root.len();
        self.extension_bit(root.is_some(), is_addition);
        match is_addition.then(|| rank(additions)) {
            None => self.out.number(role, rank(in_root), width(in_root.len())),
            Some(small @ ..64) => self.out.number(role, small, 7),
            // A set bit, a length of 1 and the rank: there are at most 256 keys.
            Some(large) => self.out.number(role, 0x1_01_00 | large, 17),
        }
        is_addition
    }

    fn text(&mut self, ty: &Type, alphabet: Alphabet, text: &str) {
        let octets = alphabet.octets(text);
        let mut characters = |encoder: &mut Self, range: Range<usize>| {
            for &octet in &octets[range] {
                let (code, width) = match (alphabet, octet) {
                    (Alphabet::Numeric, b' ') => (0, 4),
                    (Alphabet::Numeric, digit) => (digit - b'0' + 1, 4),
                    _ => (octet, 7),
                };
                encoder.out.unsigned(Role::Content, &[code], width);
            }
        };
        match alphabet {
            // Their characters have no fixed width, so PER ignores their SIZE.
            Alphabet::Utf8 | Alphabet::Graphic => self.counted_octets(&octets),
            Alphabet::GeneralizedTime => self.counted(octets.len(), &mut characters),
            _ => self.sized(ty, octets.len(), &mut characters),
        }
    }

    fn sequence(&mut self, members: &Members, components: &[Option<Datum>]) {
        let all: Vec<_> = members.list.iter().zip(components).collect();
        let (root, additions) = all.split_at(members.root.unwrap_or(all.len()));
        let extended = additions.iter().any(|(member, it)| self.module.sent(member, it).is_some());
        self.extension_bit(members.root.is_some(), extended);
        self.components(root, |member| member.flagged, Self::uper);
        match additions.len() {
            _ if !extended => {}
            few @ ..=64 => self.out.number(Role::Length, few - 1, 7),
            many => {
                self.out.number(Role::Length, 1, 1);
                self.counted(many, &mut |_, _| {});
            }
        }
        self.components(additions, |_| extended, Self::open_type);
    }

    /// The flags of all the components come before the first value.
    fn components(
        &mut self,
        components: &[(&Member, &Option<Datum>)],
        has_flag: impl Fn(&Member) -> bool,
        write: fn(&mut Self, &Type, &Datum),
    ) {
        let flags: Vec<_> =
            components.iter().map(|it| has_flag(it.0).then(|| self.out.reserve())).collect();
        for ((member, value), flag) in components.iter().zip(flags) {
            self.component(member, value, |encoder, ty, sent| {
                if let Some(flag) = flag {
                    encoder.out.fill_flag(flag, sent.is_some());
                }
                if let Some(sent) = sent {
                    write(encoder, ty, sent);
                }
            });
        }
    }

    /// Alternatives are numbered in the order of their tags, whatever the order written.
    fn choice(&mut self, members: &Members, position: usize, chosen: &Datum) {
        let types = &self.module.types;
        let tag = |member: &Member| types[member.ty].tags.first().map(|tag| tag.key());
        let tags: Vec<_> = members.list.iter().map(tag).collect();
        let is_addition = self.index(Role::Tag, &tags, members.root, position);
        let write = if is_addition { Self::open_type } else { Self::uper };
        let ty = &types[members.list[position].ty];
        self.alternative(ty, |encoder| write(encoder, ty, chosen));
    }

    /// An addition is a complete encoding behind its length, so that old receivers can skip it.
    fn open_type(&mut self, ty: &Type, datum: &Datum) {
        let start = self.out.reserve();
        self.uper_whole(ty, datum);
        let octets = self.out.since(start) / 8;
        let mut pieces = self.out.take_back(start);
        self.counted(octets, &mut |it, octets| it.out.put_back(&mut pieces, octets.len() * 8));
    }

    /// Writes `count` units behind the length that the type's SIZE calls for.
    fn sized(&mut self, ty: &Type, count: usize, units: &mut dyn FnMut(&mut Self, Range<usize>)) {
        self.extension_bit(ty.allowed.extensible, false);
        match ty.allowed.sizes() {
            (least, Some(most @ ..0x1_0000)) => {
                self.out.number(Role::Length, count - least, width(most - least + 1));
                units(self, 0..count);
            }
            _ => self.counted(count, units),
        }
    }

    /// Writes `count` units behind an unconstrained length, in fragments where they are many.
    fn counted(&mut self, count: usize, units: &mut dyn FnMut(&mut Self, Range<usize>)) {
        let mut start = 0;
        while count - start >= FRAGMENT {
            let fragments = ((count - start) / FRAGMENT).min(4);
            self.out.number(Role::Length, 0xc0 | fragments, 8);
            units(self, start..start + fragments * FRAGMENT);
            start += fragments * FRAGMENT;
        }
        match count - start {
            short @ ..0x80 => self.out.number(Role::Length, short, 8),
            long => self.out.number(Role::Length, 0x8000 | long, 16),
        }
        units(self, start..count);
    }

    fn counted_octets(&mut self, octets: &[u8]) {
        self.counted(octets.len(), &mut |it, range| it.out.octets(Role::Content, &octets[range]));
    }
}
