//! A-XDR, by clause 6 of IEC 61334-6.

use num_bigint::{BigInt, Sign};

use super::Encoder;
use crate::codecs::schema::datum::Datum;
use crate::codecs::schema::model::{Kind, Type};
use crate::codecs::schema::strings::packed;
use crate::codecs::schema::tag::length_octets;
use crate::model::Role;

impl Encoder<'_> {
    pub(super) fn axdr(&mut self, ty: &Type, datum: &Datum) {
        if let Some(from) = ty.ber_from() {
            return self.ber_from(from, ty, datum);
        }
        match (datum, &ty.kind) {
            (Datum::Boolean(value), _) => self.out.octets(Role::Content, &[u8::from(*value)]),
            (Datum::Enumerated(number), _) => self.out.octets(Role::Content, &[*number]),
            (Datum::Integer(number), _) => self.integer(ty, number),
            (Datum::Bits(bits), _) => {
                self.size(ty, bits.len());
                self.padded_bits(bits);
            }
            (Datum::Octets(octets), _) => self.string(ty, octets),
            (Datum::Text(text), Kind::Text(alphabet)) => self.string(ty, &alphabet.octets(text)),
            (Datum::Sequence(components), Kind::Sequence(members)) => {
                for (member, value) in members.list.iter().zip(components) {
                    self.component(member, value, |encoder, ty, sent| {
                        if member.flagged {
                            encoder.out.octets(Role::Flag, &[sent.is_some().into()]);
                        }
                        if let Some(sent) = sent {
                            encoder.axdr(ty, sent);
                        }
                    });
                }
            }
            (Datum::Choice(position, chosen), Kind::Choice(members)) => {
                let ty = &self.module.types[members.list[*position].ty];
                self.out.octets(Role::Tag, ty.choice_octet().as_slice());
                self.alternative(ty, |encoder| encoder.axdr(ty, chosen));
            }
            (Datum::List(items), Kind::List(item)) => {
                self.size(ty, items.len());
                for datum in items {
                    self.field(|encoder| encoder.axdr(&encoder.module.types[*item], datum));
                }
            }
            _ => {}
        }
    }

    fn size(&mut self, ty: &Type, size: usize) {
        if ty.fixed_size().is_none() {
            self.out.octets(Role::Length, &length_octets(size));
        }
    }

    fn string(&mut self, ty: &Type, octets: &[u8]) {
        self.size(ty, octets.len());
        self.out.octets(Role::Content, octets);
    }

    pub(super) fn padded_bits(&mut self, bits: &str) {
        self.out.bits(Role::Content, &packed(bits), 0..bits.len());
        self.out.pad(bits.len().wrapping_neg() % 8);
    }

    fn integer(&mut self, ty: &Type, number: &BigInt) {
        let mut octets = number.to_signed_bytes_be();
        match (ty.allowed.width(), octets.as_slice()) {
            (Some((width, _)), _) => {
                // Widens with the sign, or drops the zero that an unsigned number does not need.
                octets.reverse();
                octets.resize(width, if number.sign() == Sign::Minus { 0xff } else { 0 });
                octets.reverse();
            }
            (None, [..0x80]) => {}
            (None, _) => self.out.octets(Role::Length, &[0x80 | octets.len() as u8]),
        }
        self.out.octets(Role::Content, &octets);
    }
}
