//! The parts of lists, structs and enums, with the paths of their errors.

use core::fmt::{self, Write};
use core::marker::PhantomData;
use core::mem::ManuallyDrop;

use serde::de::{self, DeserializeSeed, IntoDeserializer, Visitor};

use super::event::Event;
use super::input::Input;
use super::{Deserializer, Level};
use crate::error::Step;
use crate::{Error, ErrorKind, Result};

impl<'de, I: Input<'de>> Deserializer<I> {
    /// Reads one item or field.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn part<T: DeserializeSeed<'de>>(
        &mut self,
        step: impl Fn() -> Step,
        seed: T,
    ) -> Result<T::Value> {
        let start = self.position();
        self.input.observe(Event::Enter(step()));
        let result = seed.deserialize(&mut *self);
        self.input.observe(Event::Leave);
        result.map_err(move |error| error.inside(step(), start))
    }
}

/// The seed of a type that needs none.
///
/// serde's own, and its `SeqAccess` for `&mut`, are too large to be inlined once a value's reader
/// is inlined into them. Each value would then be copied through memory, which costs more than
/// reading it.
pub(crate) struct Plain<T>(PhantomData<T>);

impl<T> Plain<T> {
    pub(crate) const NEW: Self = Self(PhantomData);
}

impl<'de, T: de::Deserialize<'de>> DeserializeSeed<'de> for Plain<T> {
    type Value = T;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn deserialize<D: de::Deserializer<'de>>(self, deserializer: D) -> Result<T, D::Error> {
        T::deserialize(deserializer)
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

impl<'de, I: Input<'de>> de::SeqAccess<'de> for &mut Items<'_, I> {
    type Error = Error;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_element_seed<T: DeserializeSeed<'de>>(&mut self, seed: T) -> Result<Option<T::Value>> {
        let (index, step, start) = (self.index, self.step, self.deserializer.position());
        if index == self.count {
            return Ok(None);
        }
        self.index += 1;
        let value = self.deserializer.part(move || step(index), seed)?;
        if self.deserializer.position() == start {
            self.deserializer.spend_empty_item()?;
        }
        Ok(Some(value))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_element<T: de::Deserialize<'de>>(&mut self) -> Result<Option<T>> {
        self.next_element_seed(Plain::NEW)
    }

    #[inline]
    fn size_hint(&self) -> Option<usize> {
        self.deserializer.reservation(self.count - self.index)
    }
}

impl<'de, I: Input<'de>> de::MapAccess<'de> for Items<'_, I> {
    type Error = Error;

    fn next_key_seed<K: DeserializeSeed<'de>>(&mut self, seed: K) -> Result<Option<K::Value>> {
        de::SeqAccess::next_element_seed(&mut &mut *self, seed)
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value> {
        let index = self.index.saturating_sub(1);
        self.deserializer.part(|| Step::Index(index), seed)
    }

    fn size_hint(&self) -> Option<usize> {
        self.deserializer.reservation(self.count - self.index)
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
    #[cfg_attr(not(debug_assertions), inline(always))]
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

/// A field's error, its index and its offset.
type Failure = (Error, usize, usize);

struct Fields<'a, S> {
    source: &'a mut S,
    names: &'static [&'static str],
    asked: usize,
    /// Held back so that the visitor goes on to reveal how many fields there are. It is always
    /// taken out again, and code to drop it would keep this struct out of registers.
    failure: ManuallyDrop<Option<Failure>>,
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn field_step(names: &'static [&'static str], index: usize) -> Step {
    names.get(index).map_or(Step::Position(index), |name| Step::Name(name))
}

impl<'de, S: FieldSource<'de>> de::SeqAccess<'de> for &mut Fields<'_, S> {
    type Error = Error;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_element_seed<T: DeserializeSeed<'de>>(&mut self, seed: T) -> Result<Option<T::Value>> {
        let (index, start) = (self.asked, self.source.position());
        if index == self.names.len() {
            return Ok(None);
        }
        self.asked += 1;
        if self.failure.is_some() {
            return Ok(None);
        }
        match self.source.field(field_step(self.names, index), seed) {
            Ok(value) => Ok(value),
            Err(error) => {
                self.failure = ManuallyDrop::new(Some((error, index, start)));
                Ok(None)
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_element<T: de::Deserialize<'de>>(&mut self) -> Result<Option<T>> {
        self.next_element_seed(Plain::NEW)
    }
}

/// Gives a visitor the fields of a struct.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn visit_fields<'de, V: Visitor<'de>>(
    source: &mut impl FieldSource<'de>,
    names: &'static [&'static str],
    visitor: V,
) -> Result<V::Value> {
    let mut fields = Fields { source, names, asked: 0, failure: ManuallyDrop::new(None) };
    let result = visitor.visit_seq(&mut fields);
    let Fields { source, asked, failure, .. } = fields;
    let (error, aliases) = match (result, ManuallyDrop::into_inner(failure)) {
        (Ok(value), None) => {
            if asked != names.len() {
                source.found_aliases();
            }
            return Ok(value);
        }
        (Ok(_), Some(failure)) => place(failure, names, Some(asked)),
        (Err(complaint), failure) => explain(complaint, failure, names),
    };
    if aliases {
        source.found_aliases();
    }
    Err(error)
}

/// The error behind a visitor's complaint, and whether `names` holds aliases.
#[cold]
#[inline(never)]
fn explain(
    complaint: Error,
    failure: Option<Failure>,
    names: &'static [&'static str],
) -> (Error, bool) {
    let count = complaint.stated_fields();
    match failure {
        Some(failure) => place(failure, names, count),
        None => (complaint, count.is_some_and(|count| count != names.len())),
    }
}

/// Names the field that failed, in a struct of `count` fields.
#[cold]
#[inline(never)]
fn place(
    (error, index, start): Failure,
    names: &'static [&'static str],
    count: Option<usize>,
) -> (Error, bool) {
    let aliases = count.is_some_and(|count| count != names.len());
    let step = if aliases { Step::Position(index) } else { field_step(names, index) };
    (error.inside(step, start), aliases)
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

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn content<T>(self, read: impl FnOnce(&mut Deserializer<I>) -> Result<T>) -> Result<T> {
        let Self { deserializer, variants, tag, start, .. } = self;
        let result = deserializer.nested(Level::Wrapper, read);
        deserializer.input.observe(Event::Leave);
        result.map_err(move |error| inside_variant(error, variants, tag, start))
    }
}

/// A list that ends with an empty name is indexed by tag, and has no aliases.
#[inline]
fn variant_step(names: &'static [&'static str], tag: u8, tag_offset: usize) -> Step {
    match (names.last(), names.get(usize::from(tag))) {
        (Some(&""), Some(&"") | None) => Step::Position(tag.into()),
        (Some(&""), Some(name)) => Step::Name(name),
        _ => Step::Variant { names, position: tag, tag_offset },
    }
}

#[cold]
#[inline(never)]
fn inside_variant(error: Error, names: &'static [&'static str], tag: u8, start: usize) -> Error {
    error.inside(variant_step(names, tag, start), start + 1)
}

/// Gives a tag to the type, which knows whether it has such an alternative.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn identify<'de, V: DeserializeSeed<'de>>(
    seed: V,
    tag: u8,
    of: &'static str,
    start: usize,
) -> Result<V::Value> {
    seed.deserialize(u64::from(tag).into_deserializer())
        .map_err(move |_: Error| unknown_tag(tag, of, start))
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

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn variant_seed<V: DeserializeSeed<'de>>(mut self, seed: V) -> Result<(V::Value, Self)> {
        self.tag = match self.deserializer.octet() {
            Ok(tag) => tag,
            Err(error) => return Err(no_tag(seed, self.variants.len(), error)),
        };
        let variant = identify(seed, self.tag, self.name, self.start)?;
        let event = Event::Variant {
            of: self.name,
            step: variant_step(self.variants, self.tag, self.start),
            tag: self.tag,
            start: self.start,
        };
        self.deserializer.input.observe(event);
        Ok((variant, self))
    }
}

impl<'de, I: Input<'de>> de::VariantAccess<'de> for Alternative<'_, I> {
    type Error = Error;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn newtype_variant<T: de::Deserialize<'de>>(self) -> Result<T> {
        self.newtype_variant_seed(Plain::NEW)
    }

    #[inline]
    fn unit_variant(self) -> Result<()> {
        self.deserializer.input.observe(Event::Leave);
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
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
