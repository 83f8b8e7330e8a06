//! From definitions to the fields of one element, each at its place (4.6, 4.8).

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use iec_elements::layout::Kind;

use super::At;
use super::expression::count;
use super::leaf::{self, Type};
use super::syntax::{Definition, Document, undeclared};
use crate::codecs::element::declaration::{Combination, Declaration, Slot, Term, Test};
use crate::codecs::element::lookup;
use crate::model::limits::{MAX_ELEMENT_OCTETS, MAX_FIELDS, MAX_NESTING};

/// A field on its way to its place.
#[derive(Clone)]
struct Placed {
    slot: Slot,
    /// The definitions that stand for it alone, the innermost first.
    definitions: Vec<usize>,
    at: At,
}

/// The fields of one definition.
struct Block {
    fields: Vec<Placed>,
    /// Its last bit, reserved ones included.
    end: usize,
    /// Its positions are those of the enclosing compound. Otherwise it follows the field before.
    anchored: bool,
    /// It is one field, which takes the name of whatever refers to it.
    single: bool,
}

struct Builder<'a> {
    document: &'a Document,
    n: usize,
    open: Vec<usize>,
    spent: usize,
}

/// The element `root` with this value of n, and its size in bits.
pub(super) fn element(
    document: &Document,
    root: usize,
    n: usize,
) -> Result<(Declaration, usize), String> {
    let Block { mut fields, end, single, .. } =
        Builder { document, n, open: Vec::new(), spent: 0 }.block(root, 0)?;
    let definition = &document.definitions[root];
    if single && definition.names.len() < 2 {
        let slot = &mut fields[0].slot;
        slot.name = if slot.field.kind() == Kind::Text { "text" } else { "value" }.into();
    }
    check_overlap(&fields, end)?;
    let mut element = Declaration {
        name: definition.names.first().unwrap_or(&definition.body.text).clone().into(),
        octets: end.div_ceil(8),
        ..Declaration::default()
    };
    let mut places: HashMap<usize, Vec<usize>> = HashMap::new();
    for (place, field) in fields.into_iter().enumerate() {
        field.definitions.iter().for_each(|index| places.entry(*index).or_default().push(place));
        element.slots.push(field.slot);
    }
    add_meanings(document, &places, n, &mut element)?;
    Ok((element, end))
}

fn check_overlap(fields: &[Placed], end: usize) -> Result<(), String> {
    let mut owners = vec![None; end + 1];
    for Placed { slot: Slot { name, field, .. }, at, .. } in fields {
        for bit in (0..field.count()).flat_map(|item| field.bits(item).chain(field.sign_bit(item)))
        {
            if let Some(owner) = owners[bit].replace(name) {
                return Err(at.error(format!("{name} overlaps {owner} in bit {bit}")));
            }
        }
    }
    Ok(())
}

fn add_meanings(
    document: &Document,
    places: &HashMap<usize, Vec<usize>>,
    n: usize,
    element: &mut Declaration,
) -> Result<(), String> {
    let mut of_field: HashMap<usize, Vec<(Test, String)>> = HashMap::new();
    for meaning in &document.meanings {
        let terms = || meaning.alternatives.iter().flatten();
        if let Some((_, values)) = terms().find(|(index, _)| {
            let definition = &document.definitions[*index];
            definition.members.is_some() && !places.contains_key(index)
        }) {
            return Err(values.at.error("only a single field has values"));
        }
        // The others belong to other elements of the same text.
        if !terms().all(|(index, _)| places.contains_key(index)) {
            continue;
        }
        if let (Some((index, values)), 1) = (terms().next(), terms().count()) {
            of_field
                .entry(*index)
                .or_default()
                .push((leaf::test(values, n)?, meaning.text.clone()));
            continue;
        }
        let term = |(index, values): &(usize, _)| {
            Ok(Term { slots: places[index].clone(), test: leaf::test(values, n)? })
        };
        let alternatives =
            meaning.alternatives.iter().map(|terms| terms.iter().map(term).collect());
        let alternatives = alternatives.collect::<Result<_, String>>()?;
        element.rules.push(Combination { alternatives, meaning: meaning.text.clone() });
    }
    let mut of_field: Vec<_> = of_field.into_iter().collect();
    of_field.sort_by_key(|(index, _)| *index);
    for (index, meanings) in of_field {
        let meanings: Arc<[_]> = meanings.into();
        for place in &places[&index] {
            let slot = &mut element.slots[*place];
            slot.meanings = Some(match &slot.meanings {
                Some(earlier) => earlier.iter().chain(meanings.iter()).cloned().collect(),
                None => meanings.clone(),
            });
        }
    }
    Ok(())
}

impl Block {
    fn shifted(mut self, bits: usize) -> Self {
        self.fields
            .iter_mut()
            .for_each(|placed| placed.slot.field = placed.slot.field.shifted(bits));
        Self { end: self.end + bits, ..self }
    }
}

impl Builder<'_> {
    fn spend(&mut self, fields: usize, at: At) -> Result<(), String> {
        self.spent = self.spent.saturating_add(fields);
        if self.spent > MAX_FIELDS {
            return Err(at.error(format!("this exceeds the limit of {MAX_FIELDS} fields")));
        }
        Ok(())
    }

    /// `before` is the last bit that the enclosing compound has used so far.
    fn block(&mut self, index: usize, before: usize) -> Result<Block, String> {
        let definition = &self.document.definitions[index];
        let at = definition.body.at;
        if self.open.contains(&index) {
            let name = definition.names.first().unwrap_or(&definition.body.text);
            return Err(at.error(format!("{name} contains itself")));
        } else if self.open.len() > MAX_NESTING {
            return Err(at.error(format!("this exceeds the limit of {MAX_NESTING} levels")));
        }
        self.spend(1, at)?;
        self.open.push(index);
        let mut block = self.body(index, before)?;
        self.open.pop();
        if block.end > 8 * MAX_ELEMENT_OCTETS {
            return Err(at.error(format!("this exceeds the limit of {MAX_ELEMENT_OCTETS} octets")));
        }
        if block.single {
            let Placed { slot, definitions, .. } = &mut block.fields[0];
            definitions.push(index);
            if let [long @ .., name] = definition.names.as_slice() {
                slot.name = name.clone().into();
                let function = [&definition.function].into_iter().find(|text| !text.is_empty());
                function.or(long.first()).inspect(|text| slot.function = (*text).clone().into());
            }
        }
        Ok(block)
    }

    fn body(&mut self, index: usize, before: usize) -> Result<Block, String> {
        let definition = &self.document.definitions[index];
        let (body, at) = (definition.body.text.as_str(), definition.body.at);
        let named = |name| self.document.resolve(name, index).filter(|_| !definition.is_typed());
        let (repeat, item) = leaf::split_repeat(body);
        match (named(body), Type::parse(body), named(item)) {
            (Some(other), ..) => self.block(other, before),
            (None, Some(of), _) if of.is_group() => {
                let block = self.group(of, definition, before)?;
                self.repeated(block, of.repeat, at)
            }
            (None, Some(of), _) => self.leaf(of, definition),
            _ if definition.is_typed() => Err(at.error(format!(
                "\"{body}\" is not a type: expected UI, I, UF, F, R, BS, OS, CP or SQ, and a size"
            ))),
            (None, None, Some(other)) => {
                let block = self.block(other, 0)?;
                self.repeated(block, repeat, at)
            }
            (None, None, None) => match self.built_in(body, at)? {
                Some(block) => Ok(block),
                None => {
                    let block =
                        self.built_in(item, at)?.ok_or_else(|| at.error(undeclared(body)))?;
                    self.repeated(block, repeat, at)
                }
            },
        }
    }

    fn leaf(&mut self, of: Type<'_>, definition: &Definition) -> Result<Block, String> {
        let at = definition.body.at;
        // 6.5 lists the parts of a real, which its type has already settled.
        if definition.members.is_some() && of.symbol != "R" {
            return Err(at.error("only CP and SQ have fields in { and }"));
        }
        let (field, anchored) = leaf::field(of, definition, self.n)?;
        let slot = Slot { name: definition.body.text.clone().into(), ..field.into() };
        let fields = vec![Placed { slot, definitions: Vec::new(), at }];
        Ok(Block { fields, end: field.last(), anchored, single: true })
    }

    fn built_in(&mut self, name: &str, at: At) -> Result<Option<Block>, String> {
        let Some(entry) = lookup::find(name) else { return Ok(None) };
        let layout = (entry.layout(*entry.octets().end()).filter(|_| entry.octets().count() == 1))
            .ok_or_else(|| at.error(format!("{name} has several sizes: write out its fields")))?;
        let place = |slot| Placed { slot, definitions: Vec::new(), at };
        let fields: Vec<_> = layout.fields().map(Slot::from).map(place).collect();
        self.spend(fields.len(), at)?;
        let (end, single) = (*layout.bits().end(), fields.len() == 1);
        Ok(Some(Block { fields, end, anchored: false, single }))
    }

    fn group(
        &mut self,
        of: Type<'_>,
        definition: &Definition,
        before: usize,
    ) -> Result<Block, String> {
        let at = definition.body.at;
        if let Some(extra) = definition.position.as_ref().or(definition.values.as_ref()) {
            return Err(extra.at.error("positions and values belong to the fields of CP and SQ"));
        }
        let members = definition.members.as_deref().filter(|members| !members.is_empty());
        let members = members.ok_or_else(|| at.error("expected fields in { and }"))?;
        let (mut parts, mut cursor, mut end) = (Vec::new(), 0, 0);
        for member in members {
            let compound = of.symbol == "CP";
            let block = self.block(*member, if compound { cursor } else { 0 })?;
            let block = if compound && block.anchored { block } else { block.shifted(cursor) };
            (cursor, end) = (block.end, end.max(block.end));
            parts.push((&self.document.definitions[*member], block));
        }
        let fields = name_apart(parts)?;
        // A nested compound may go on with the positions of the outer one, as 6.8's counters do.
        let beyond = |placed: &Placed| *placed.slot.field.bits(0).start() > before;
        let continues = before > 0 && of.symbol == "CP" && fields.iter().all(beyond);
        if of.size.is_empty() {
            return Ok(Block { fields, end, anchored: continues, single: false });
        }
        let size = count(of.size, self.n).map_err(|cause| at.error(cause))?;
        let anchored = continues && end > size;
        let last = if anchored { before + size } else { size };
        match fields.iter().find(|placed| placed.slot.field.last() > last) {
            Some(Placed { slot, at, .. }) => Err(at.error(format!(
                "{} ends in bit {}, beyond the {size} bits of {}",
                slot.name,
                slot.field.last(),
                definition.body.text
            ))),
            None => Ok(Block { fields, end: last, anchored, single: false }),
        }
    }

    /// Each field becomes a list; one that is a list or a string already is copied and numbered.
    fn repeated(&mut self, block: Block, repeat: &str, at: At) -> Result<Block, String> {
        if repeat.is_empty() {
            return Ok(block);
        }
        let repeat = count(repeat, self.n).map_err(|cause| at.error(cause))?;
        let mut fields = Vec::new();
        for mut placed in block.fields {
            let field = placed.slot.field;
            if !field.is_repeated() && !matches!(field.kind(), Kind::Octets | Kind::Text) {
                placed.slot.field = field.repeated(repeat, block.end);
                fields.push(placed);
                continue;
            }
            self.spend(repeat, at)?;
            fields.extend((0..repeat).map(|item| {
                let mut copy = placed.clone();
                copy.slot.name = format!("{}[{}]", placed.slot.name, item + 1).into();
                copy.slot.field = field.shifted(item.saturating_mul(block.end));
                copy
            }));
        }
        let single = block.single && fields.len() == 1;
        Ok(Block { fields, end: block.end.saturating_mul(repeat), anchored: false, single })
    }
}

/// Where two members have a field of one name, a compound member puts its own name before it.
fn name_apart(parts: Vec<(&Definition, Block)>) -> Result<Vec<Placed>, String> {
    let mut uses = HashMap::new();
    for placed in parts.iter().flat_map(|(_, block)| &block.fields) {
        *uses.entry(placed.slot.name.clone()).or_insert(0) += 1;
    }
    let (mut fields, mut names) = (Vec::new(), HashSet::new());
    for (member, block) in parts {
        let owner = member.names.last().unwrap_or(&member.body.text);
        for mut placed in block.fields {
            let name = &mut placed.slot.name;
            if uses[name] > 1 && name != owner {
                *name = format!("{owner}.{name}").into();
            }
            if !names.insert(name.clone()) {
                return Err(member.body.at.error(format!("two fields are named {name}")));
            }
            fields.push(placed);
        }
    }
    Ok(fields)
}
