//! BER, with definite lengths in the fewest octets, primitive strings and no default values.

use num_bigint::BigInt;

use super::Encoder;
use crate::codecs::schema::datum::Datum;
use crate::codecs::schema::model::{Kind, Type};
use crate::codecs::schema::tag::length_octets;
use crate::model::Role;

impl Encoder<'_> {
    pub(super) fn ber(&mut self, ty: &Type, datum: &Datum) {
        self.ber_from(0, ty, datum);
    }

    /// Leaves out the first `from` tags of the type.
    pub(super) fn ber_from(&mut self, from: usize, ty: &Type, datum: &Datum) {
        let mut lengths = Vec::new();
        for (tag, constructed) in ty.identifiers(from) {
            self.out.octets(Role::Tag, &tag.identifier(constructed));
            lengths.push(self.out.reserve());
        }
        self.contents(ty, datum);
        for slot in lengths.into_iter().rev() {
            self.out.fill(slot, Role::Length, &length_octets(self.out.since(slot) / 8));
        }
    }

    fn contents(&mut self, ty: &Type, datum: &Datum) {
        let mut content = |octets: &[u8]| self.out.octets(Role::Content, octets);
        match (datum, &ty.kind) {
            (Datum::Boolean(value), _) => content(&[if *value { 0xff } else { 0 }]),
            (Datum::Enumerated(number), _) => content(&BigInt::from(*number).to_signed_bytes_be()),
            (Datum::Integer(number), _) => content(&number.to_signed_bytes_be()),
            (Datum::Octets(octets), _) => content(octets),
            (Datum::Text(text), Kind::Text(alphabet)) => content(&alphabet.octets(text)),
            (Datum::Bits(bits), _) => {
                self.out.number(Role::Length, bits.len().wrapping_neg() % 8, 8);
                self.padded_bits(bits);
            }
            (Datum::Sequence(components), Kind::Sequence(members)) => {
                for (member, value) in members.list.iter().zip(components) {
                    self.component(member, value, |encoder, ty, sent| {
                        if let Some(sent) = sent {
                            encoder.ber(ty, sent);
                        }
                    });
                }
            }
            (Datum::Choice(position, chosen), Kind::Choice(members)) => {
                let ty = &self.module.types[members.list[*position].ty];
                self.alternative(ty, |encoder| encoder.ber(ty, chosen));
            }
            (Datum::List(items), Kind::List(item)) => {
                for datum in items {
                    self.field(|encoder| encoder.ber(&encoder.module.types[*item], datum));
                }
            }
            _ => {}
        }
    }
}
