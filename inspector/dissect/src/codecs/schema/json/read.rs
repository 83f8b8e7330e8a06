//! JSON text to a value that fits its type.

use std::collections::BTreeMap;
use std::fmt;

use num_bigint::BigInt;
use serde::Deserialize;
use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use crate::codecs::schema::datum::{
    Budget, Datum, MAX_INTEGER_DIGITS, Path, Step, integer_too_long, too_deep,
};
use crate::codecs::schema::model::{Kind, Members, Type, TypeId};
use crate::codecs::schema::strings::identifier_octets;
use crate::codecs::schema::{Choice, Module, quoted};
use crate::model::limits::MAX_NESTING;

#[derive(Debug)]
struct Reader<'a> {
    module: &'a Module,
    /// Left as it is by an error, so that it says where.
    path: Path<'a>,
    budget: Budget,
}

pub(in crate::codecs::schema) fn read(choice: &Choice, text: &str) -> Result<Datum, String> {
    let json: &RawValue = serde_json::from_str(text).map_err(|error| {
        let cause = error.to_string();
        let on_one_line = !text.trim_end().contains('\n');
        format!("not JSON: {}", if on_one_line { cause.replace("line 1 ", "") } else { cause })
    })?;
    let path = Path(vec![Step::Name(&choice.name)]);
    let mut reader = Reader { module: &choice.module, path, budget: Budget::new(text.len()) };
    reader.value(choice.ty, json.get(), 0).map_err(|cause| format!("{}: {cause}", reader.path))
}

impl<'a> Reader<'a> {
    fn value(&mut self, ty: TypeId, json: &str, depth: usize) -> Result<Datum, String> {
        if depth > MAX_NESTING {
            return Err(too_deep());
        }
        let ty = &self.module.types[ty];
        let datum = match &ty.kind {
            Kind::Sequence(members) => self.sequence(members, json, depth)?,
            Kind::Choice(members) => self.choice(members, json, depth)?,
            Kind::List(item) => {
                let items: Vec<&RawValue> = parse(json, "an array")?;
                let item = |(index, json): (_, &&RawValue)| {
                    self.within(Step::Item(index), *item, json.get(), depth + 1)
                };
                Datum::List(items.iter().enumerate().map(item).collect::<Result<_, _>>()?)
            }
            _ => self.simple(ty, json)?,
        };
        datum.check(ty)?;
        Ok(datum)
    }

    fn within(
        &mut self,
        step: Step<'a>,
        ty: TypeId,
        json: &str,
        depth: usize,
    ) -> Result<Datum, String> {
        self.path.0.push(step);
        let datum = self.value(ty, json, depth)?;
        self.path.0.pop();
        Ok(datum)
    }

    fn simple(&mut self, ty: &Type, json: &str) -> Result<Datum, String> {
        let string = |what| parse::<String>(json, what);
        Ok(match &ty.kind {
            Kind::Boolean => Datum::Boolean(parse(json, "true or false")?),
            Kind::Integer(named) => {
                let text = string("");
                let text = text.as_deref().unwrap_or(json);
                let number = named.numbers.get(text).cloned().map(Ok).or_else(|| integer(text));
                let what = || format!("a whole number in {}", ty.allowed);
                Datum::Integer(number.ok_or_else(|| expected(&what(), json))??)
            }
            Kind::Enumerated(items) => {
                let number = string("").ok().map_or(json.parse().ok(), |name| items.number(&name));
                Datum::Enumerated(number.ok_or_else(|| expected(&format!("one of {items}"), json))?)
            }
            Kind::Bits(named) if json.starts_with('[') && !named.names.is_empty() => {
                let names: Vec<String> = parse(json, "an array of the names of bits")?;
                Datum::named_bits(ty, names.iter().map(String::as_str), &mut self.budget)?
            }
            Kind::Bits(_) => {
                let what = "bits such as \"0101\"";
                let bits = string(what)?.replace(' ', "");
                let is_binary = bits.bytes().all(|bit| matches!(bit, b'0' | b'1'));
                Datum::Bits(is_binary.then_some(bits).ok_or_else(|| expected(what, json))?)
            }
            Kind::Octets => {
                let hex = string("a string of hex digits")?;
                Datum::Octets(
                    crate::model::hex::parse(&hex).map_err(|why| format!("not hex: {why}"))?,
                )
            }
            Kind::ObjectIdentifier => Datum::Octets(identifier_octets(&string("a string")?)?),
            Kind::Text(_) => Datum::Text(string("a string")?),
            _ => parse::<()>(json, "null").map(|()| Datum::Null)?,
        })
    }

    fn sequence(
        &mut self,
        members: &'a Members,
        json: &str,
        depth: usize,
    ) -> Result<Datum, String> {
        let mut given = object(json)?;
        let values: Vec<_> = members.list.iter().map(|member| given.remove(&member.name)).collect();
        if let Some(unknown) = given.keys().next() {
            return Err(format!("no component is named {}; it has {members}", quoted(unknown)));
        }
        let mut components = Vec::new();
        for (member, json) in members.list.iter().zip(values) {
            let null_is_absent =
                member.flagged && !matches!(self.module.types[member.ty].kind, Kind::Null);
            components.push(match json.filter(|json| !(null_is_absent && *json == "null")) {
                Some(json) => {
                    Some(self.within(Step::Name(&member.name), member.ty, json, depth + 1)?)
                }
                None if member.flagged => self.module.unsent(member, &mut self.budget)?,
                None => return Err(format!("the component {} is missing", quoted(&member.name))),
            });
        }
        Ok(Datum::Sequence(components))
    }

    fn choice(&mut self, members: &'a Members, json: &str, depth: usize) -> Result<Datum, String> {
        let what = || expected(&format!("an object with one of the keys {members}"), json);
        if !json.starts_with('{') {
            return Err(what());
        }
        let mut given = object(json)?;
        let (name, json) = given.pop_first().filter(|_| given.is_empty()).ok_or_else(what)?;
        let position = members.position(&name);
        let position = position.ok_or_else(|| {
            format!("no alternative is named {}; it has {members}", quoted(&name))
        })?;
        let member = &members.list[position];
        // Levels are those of the tree, where only a CHOICE in a CHOICE has its own node.
        let depth =
            depth + usize::from(matches!(self.module.types[member.ty].kind, Kind::Choice(_)));
        let chosen = self.within(Step::Name(&member.name), member.ty, json, depth)?;
        Ok(Datum::Choice(position, Box::new(chosen)))
    }
}

/// `None` unless the text is a whole number, as `5` or as the `5.0` of spreadsheets.
fn integer(text: &str) -> Option<Result<BigInt, String>> {
    let text = text.trim_end_matches('0').strip_suffix('.').unwrap_or(text);
    let digits = text.strip_prefix('-').unwrap_or(text);
    if !digits.bytes().all(|digit| digit.is_ascii_digit()) {
        return None;
    }
    match digits.len() {
        ..=MAX_INTEGER_DIGITS => text.parse().ok().map(Ok),
        _ => Some(Err(integer_too_long())),
    }
}

fn parse<'a, T: Deserialize<'a>>(json: &'a str, what: &str) -> Result<T, String> {
    serde_json::from_str(json).map_err(|_| expected(what, json))
}

fn expected(what: &str, json: &str) -> String {
    format!("expected {what}, found {}", quoted(json))
}

/// The entries of an object. A map alone would let a repeated key replace the first.
fn object(json: &str) -> Result<BTreeMap<String, &str>, String> {
    struct Entries;

    impl<'a> Visitor<'a> for Entries {
        type Value = Vec<(String, &'a RawValue)>;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("an object")
        }

        fn visit_map<A: MapAccess<'a>>(self, mut map: A) -> Result<Self::Value, A::Error> {
            std::iter::from_fn(|| map.next_entry().transpose()).collect()
        }
    }

    let entries = serde_json::Deserializer::from_str(json).deserialize_map(Entries);
    let mut object = BTreeMap::new();
    for (key, value) in entries.map_err(|_| expected("an object", json))? {
        if object.contains_key(&key) {
            return Err(format!("the key {} is given twice", quoted(&key)));
        }
        object.insert(key, value.get());
    }
    Ok(object)
}
