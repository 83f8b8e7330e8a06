//! The parts of lists, structs and enums, with the paths of their errors.

use core::fmt::{self, Write};

use serde::de::{self, DeserializeSeed, IntoDeserializer, Visitor};

use super::event::Event;
use super::input::Input;
use super::{Deserializer, Level};
use crate::error::Step;
use crate::{Error, ErrorKind, Result};

impl<'de, I: Input<'de>> Deserializer<I> {
    /// Reads one item or field.
    #[inline]
    pub(super) fn part<T: DeserializeSeed<'de>>(
        &mut self,
        step: impl Fn() -> Step,
        seed: T,
    ) -> Result<T::Value> {
        let start = self.position();
        self.input.observe(Event::Enter(step()));
        let result = seed.deserialize(&mut *self);
        self.input.observe(Event::Leave);
        result.map_err(|error| error.inside(step(), start))
    }
}

/// The items of a list, a tuple or a map.
pub(super) struct Items<'a, I> {
    deserializer: &'a mut Deserializer<I>,
    index: usize,
    count: usize,
    step: fn(usize) -> Step,
}

impl<'a, I> Items<'a, I> {
    #[inline]
    pub(super) fn new(
        deserializer: &'a mut Deserializer<I>,
        count: usize,
        step: fn(usize) -> Step,
    ) -> Self {
        Self { deserializer, index: 0, count, step }
    }

    #[inline]
    pub(super) fn end(&self) -> Result<()> {
        if self.index == self.count { Ok(()) } else { Err(unread(self.index, self.count)) }
    }
}

/// A visitor took fewer items than there are.
#[cold]
pub(crate) fn unread(taken: usize, count: usize) -> Error {
    let what = format_args!(
        "expected {taken} element{}, found {count}",
        if taken == 1 { "" } else { "s" }
    );
    Error::new(ErrorKind::InvalidLength, what).with_count(count)
}

impl<'de, I: Input<'de>> de::SeqAccess<'de> for Items<'_, I> {
    type Error = Error;

    #[inline]
    fn next_element_seed<T: DeserializeSeed<'de>>(&mut self, seed: T) -> Result<Option<T::Value>> {
        let (index, step, start) = (self.index, self.step, self.deserializer.position());
        if index == self.count {
            return Ok(None);
        }
        self.index += 1;
        let value = self.deserializer.part(|| step(index), seed)?;
        if self.deserializer.position() == start {
            self.deserializer.spend_empty_item()?;
        }
        Ok(Some(value))
    }

    /// A claimed length reserves no more items than there are octets left.
    #[inline]
    fn size_hint(&self) -> Option<usize> {
        Some((self.count - self.index).min(self.deserializer.input.remaining()?))
    }
}

impl<'de, I: Input<'de>> de::MapAccess<'de> for Items<'_, I> {
    type Error = Error;

    fn next_key_seed<K: DeserializeSeed<'de>>(&mut self, seed: K) -> Result<Option<K::Value>> {
        de::SeqAccess::next_element_seed(self, seed)
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value> {
        let index = self.index.saturating_sub(1);
        self.deserializer.part(|| Step::Index(index), seed)
    }

    fn size_hint(&self) -> Option<usize> {
        de::SeqAccess::size_hint(self)
    }
}

/// Whether a visitor that asks for a map is a derived struct's, which means `flatten`.
pub(crate) fn is_flattened(visitor: &dyn de::Expected) -> bool {
    struct Prefix(Option<bool>);
    impl Write for Prefix {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            self.0.get_or_insert(text.starts_with("struct "));
            Ok(())
        }
    }
    let mut prefix = Prefix(None);
    write!(prefix, "{visitor}").is_ok() && prefix.0 == Some(true)
}

/// A source of a struct's fields.
pub(crate) trait FieldSource<'de> {
    /// The next field, or `None` when the input has no more.
    fn field<T: DeserializeSeed<'de>>(&mut self, name: Step, seed: T) -> Result<Option<T::Value>>;
    fn position(&self) -> usize;
    fn found_aliases(&mut self) {}
}

impl<'de, I: Input<'de>> FieldSource<'de> for Deserializer<I> {
    #[inline]
    fn field<T: DeserializeSeed<'de>>(&mut self, name: Step, seed: T) -> Result<Option<T::Value>> {
        self.input.observe(Event::Enter(name));
        let result = seed.deserialize(&mut *self);
        self.input.observe(Event::Leave);
        result.map(Some)
    }

    #[inline]
    fn position(&self) -> usize {
        self.input.position()
    }

    #[inline]
    fn found_aliases(&mut self) {
        self.input.observe(Event::Aliases);
    }
}

struct Fields<'a, S> {
    source: &'a mut S,
    names: &'static [&'static str],
    asked: usize,
    /// Held back so that the visitor goes on to reveal how many fields there are.
    failure: Option<(Error, usize)>,
}

#[inline]
fn field_step(names: &'static [&'static str], index: usize) -> Step {
    names.get(index).map_or(Step::Position(index), |name| Step::Name(name))
}

impl<'de, S: FieldSource<'de>> de::SeqAccess<'de> for Fields<'_, S> {
    type Error = Error;

    #[inline]
    fn next_element_seed<T: DeserializeSeed<'de>>(&mut self, seed: T) -> Result<Option<T::Value>> {
        let (index, start) = (self.asked, self.source.position());
        if index == self.names.len() {
            return Ok(None);
        }
        self.asked += 1;
        if self.failure.is_some() {
            return Ok(None);
        }
        self.source.field(field_step(self.names, index), seed).or_else(|error| {
            self.failure = Some((error.at(start), index));
            Ok(None)
        })
    }
}

/// Gives a visitor the fields of a struct.
#[inline]
pub(crate) fn visit_fields<'de, V: Visitor<'de>>(
    source: &mut impl FieldSource<'de>,
    names: &'static [&'static str],
    visitor: V,
) -> Result<V::Value> {
    let mut fields = Fields { source, names, asked: 0, failure: None };
    let result = visitor.visit_seq(&mut fields);
    let count = result.as_ref().map_or_else(Error::stated_fields, |_| Some(fields.asked));
    let aliases = count.is_some_and(|count| count != names.len());
    if aliases {
        fields.source.found_aliases();
    }
    match fields.failure {
        None => result,
        Some((error, index)) if aliases => Err(error.inside(Step::Position(index), 0)),
        Some((error, index)) => Err(error.inside(field_step(names, index), 0)),
    }
}

/// A CHOICE or an ENUMERATED.
pub(crate) struct Alternative<'a, I> {
    deserializer: &'a mut Deserializer<I>,
    name: &'static str,
    variants: &'static [&'static str],
    tag: u8,
    start: usize,
}

impl<'a, 'de, I: Input<'de>> Alternative<'a, I> {
    #[inline]
    pub(super) fn new(
        deserializer: &'a mut Deserializer<I>,
        name: &'static str,
        variants: &'static [&'static str],
    ) -> Self {
        let start = deserializer.position();
        Self { deserializer, name, variants, tag: 0, start }
    }

    /// A list that ends with an empty name is indexed by tag, and has no aliases.
    #[inline]
    fn step(&self) -> Step {
        match (self.variants.last(), self.variants.get(usize::from(self.tag))) {
            (Some(&""), Some(&"") | None) => Step::Position(self.tag.into()),
            (Some(&""), Some(name)) => Step::Name(name),
            _ => Step::Variant { names: self.variants, position: self.tag, tag_offset: self.start },
        }
    }

    #[inline]
    fn content<T>(self, read: impl FnOnce(&mut Deserializer<I>) -> Result<T>) -> Result<T> {
        let result = self.deserializer.nested(Level::Wrapper, read);
        self.deserializer.input.observe(Event::Leave);
        result.map_err(|error| error.inside(self.step(), self.start + 1))
    }
}

/// Gives a tag to the type, which knows whether it has such an alternative.
#[inline]
pub(crate) fn identify<'de, V: DeserializeSeed<'de>>(
    seed: V,
    tag: u8,
    of: &'static str,
    start: usize,
) -> Result<V::Value> {
    seed.deserialize(u64::from(tag).into_deserializer())
        .map_err(|_: Error| unknown_tag(tag, of, start))
}

#[cold]
#[inline(never)]
pub(crate) fn unknown_tag(tag: u8, of: &str, start: usize) -> Error {
    let name = of.trim_start_matches(crate::marker::PREFIX);
    Error::new(ErrorKind::UnknownTag, format_args!("{name} has no tag {tag} (0x{tag:02X})"))
        .with_value(tag.into())
        .at(start)
}

/// With no tag to give, asks the type for an impossible variant to learn how many it has.
#[cold]
fn no_tag<'de, V: DeserializeSeed<'de>>(seed: V, names: usize, error: Error) -> Error {
    let complaint: Option<Error> = seed.deserialize(u64::MAX.into_deserializer()).err();
    error.with_aliases(
        complaint
            .and_then(|complaint| complaint.stated_variants())
            .is_some_and(|count| count != names),
    )
}

impl<'de, I: Input<'de>> de::EnumAccess<'de> for Alternative<'_, I> {
    type Error = Error;
    type Variant = Self;

    #[inline]
    fn variant_seed<V: DeserializeSeed<'de>>(mut self, seed: V) -> Result<(V::Value, Self)> {
        self.tag = match self.deserializer.octet() {
            Ok(tag) => tag,
            Err(error) => return Err(no_tag(seed, self.variants.len(), error)),
        };
        let variant = identify(seed, self.tag, self.name, self.start)?;
        let event =
            Event::Variant { of: self.name, step: self.step(), tag: self.tag, start: self.start };
        self.deserializer.input.observe(event);
        Ok((variant, self))
    }
}

impl<'de, I: Input<'de>> de::VariantAccess<'de> for Alternative<'_, I> {
    type Error = Error;

    #[inline]
    fn unit_variant(self) -> Result<()> {
        self.deserializer.input.observe(Event::Leave);
        Ok(())
    }

    #[inline]
    fn newtype_variant_seed<T: DeserializeSeed<'de>>(self, seed: T) -> Result<T::Value> {
        self.content(|deserializer| seed.deserialize(deserializer))
    }

    #[inline]
    fn tuple_variant<V: Visitor<'de>>(self, length: usize, visitor: V) -> Result<V::Value> {
        self.content(|deserializer| deserializer.items(length, Step::Position, visitor))
    }

    #[inline]
    fn struct_variant<V: Visitor<'de>>(
        self,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        self.content(|deserializer| {
            deserializer.nested(Level::Container, |this| visit_fields(this, fields, visitor))
        })
    }
}
