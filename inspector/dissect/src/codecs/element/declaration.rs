//! An element of one size, whether it is built in or was typed by the user.

use std::sync::Arc;

use iec_elements::layout::{Field, Interval, Layout, Rule, Value};

use crate::model::Label;

/// The fields of an element and the meanings of their values.
#[derive(Debug, Clone, Default)]
pub(crate) struct Declaration {
    pub(crate) name: Label,
    pub(crate) octets: usize,
    pub(crate) slots: Vec<Slot>,
    pub(super) built_in_rules: &'static [Rule],
    pub(super) rules: Vec<Combination>,
}

/// A field with the texts that a `Field` can hold only when they are constants.
#[derive(Debug, Clone)]
pub(crate) struct Slot {
    pub(crate) name: Label,
    pub(crate) field: Field,
    pub(super) function: Label,
    pub(super) meanings: Option<Arc<[(Test, String)]>>,
}

/// A value or a range in angle brackets, or with `≠` everything else.
#[derive(Debug, Clone, Copy)]
pub(super) struct Test {
    pub(super) interval: Interval,
    pub(super) negated: bool,
}

/// A meaning that holds when all the terms of one alternative do (4.9).
#[derive(Debug, Clone)]
pub(super) struct Combination {
    pub(super) alternatives: Vec<Vec<Term>>,
    pub(super) meaning: String,
}

/// A test on a field, which a repeated compound may have put in several slots.
#[derive(Debug, Clone)]
pub(super) struct Term {
    pub(super) slots: Vec<usize>,
    pub(super) test: Test,
}

impl Test {
    fn passes(self, value: Value) -> bool {
        !matches!(value, Value::Invalid(_)) && self.interval.contains(value) != self.negated
    }
}

impl From<Field> for Slot {
    fn from(field: Field) -> Self {
        Self { name: field.name().into(), field, function: field.function().into(), meanings: None }
    }
}

impl From<Layout> for Declaration {
    fn from(layout: Layout) -> Self {
        Self {
            name: layout.name().into(),
            octets: layout.octets(),
            slots: layout.fields().map(Slot::from).collect(),
            built_in_rules: layout.rules(),
            rules: Vec::new(),
        }
    }
}

impl Slot {
    /// Its items, from an element's octets in mode 1.
    pub(crate) fn values<'a>(&'a self, octets: &'a [u8]) -> impl Iterator<Item = Value> + 'a {
        (0..self.field.count()).map_while(|item| self.field.read(octets, item))
    }

    pub(super) fn meaning(&self, value: Value) -> Option<&str> {
        let mut declared = self.meanings.iter().flat_map(|meanings| meanings.iter());
        let found = declared.find(|(test, _)| test.passes(value));
        found.map(|(_, meaning)| meaning.as_str()).or_else(|| self.field.meaning(value))
    }

    /// Why this value is out of range. The standard also excludes values by naming them so.
    pub(super) fn fault(&self, value: Value) -> Option<String> {
        if self.meaning(value).is_some_and(|text| text.eq_ignore_ascii_case("not permitted")) {
            return Some(format!("{value}, which is not permitted"));
        }
        match value {
            Value::Invalid(bits) => Some(format!("{bits:#x}, which its code does not have")),
            _ if self.field.admits(value) => None,
            _ => Some(format!("{value}, outside {}", self.field.allowed())),
        }
    }
}

impl Declaration {
    /// Each field that is out of range, with what its first such item is.
    pub(crate) fn faults<'a>(
        &'a self,
        octets: &'a [u8],
    ) -> impl Iterator<Item = (&'a Slot, String)> {
        self.slots.iter().filter_map(|slot| {
            Some((slot, slot.values(octets).find_map(|value| slot.fault(value))?))
        })
    }

    /// The meanings of the combinations that hold. Those on repeated fields name the repetition.
    pub(super) fn combinations(&self, octets: &[u8]) -> Vec<String> {
        let by_name =
            |name: &str| self.slots.iter().find(|slot| slot.name == name)?.field.read(octets, 0);
        let built_in = self.built_in_rules.iter().filter(|rule| rule.holds(by_name));
        let mut meanings: Vec<_> = built_in.map(|rule| rule.meaning().to_owned()).collect();
        for rule in &self.rules {
            let terms = rule.alternatives.iter().flatten();
            let most = terms.map(|term| self.passes(term, octets).count()).max().unwrap_or(0);
            let mut holds = vec![false; most];
            for alternative in &rule.alternatives {
                let mut all = vec![true; most];
                for term in alternative {
                    let passes = self.passes(term, octets).cycle();
                    all.iter_mut().zip(passes).for_each(|(all, passes)| *all &= passes);
                }
                holds.iter_mut().zip(all).for_each(|(holds, all)| *holds |= all);
            }
            let held: Vec<_> =
                (1..=most).filter(|item| holds[item - 1]).map(|item| item.to_string()).collect();
            match (held.is_empty(), most) {
                (true, _) => {}
                (false, 1) => meanings.push(rule.meaning.clone()),
                (false, _) => meanings.push(format!("{} [{}]", rule.meaning, held.join(", "))),
            }
        }
        meanings
    }

    fn passes(&self, term: &Term, octets: &[u8]) -> impl Iterator<Item = bool> + Clone {
        term.slots.iter().flat_map(move |slot| {
            let field = &self.slots[*slot].field;
            (0..field.count())
                .map(move |item| field.read(octets, item).is_some_and(|v| term.test.passes(v)))
        })
    }

    /// For each bit, from bit 1, whether a field uses it.
    pub(crate) fn used_bits(&self) -> Vec<bool> {
        let mut used = vec![false; 8 * self.octets];
        for Slot { field, .. } in &self.slots {
            for item in 0..field.count() {
                field.bits(item).chain(field.sign_bit(item)).for_each(|bit| used[bit - 1] = true);
            }
        }
        used
    }
}
