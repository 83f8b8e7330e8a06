//! The types of a module, with every reference followed.
//!
//! Types name each other by index, so recursive types need no recursive drop.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use num_bigint::BigInt;

use super::ranges::Ranges;
use super::strings::Alphabet;
use super::tag::{Class, Tag};

/// An index into a module's types. Each component has its own.
pub(super) type TypeId = usize;

#[derive(Debug, Clone)]
pub(super) struct Type {
    /// As written where it is used, such as `Unsigned8` or `INTEGER`.
    pub(super) name: String,
    /// The outermost first.
    pub(super) tags: Vec<Tag>,
    pub(super) kind: Kind,
    /// The values of an INTEGER, or the sizes of a string or a list.
    pub(super) allowed: Arc<Ranges>,
}

#[derive(Debug, Clone)]
pub(super) enum Kind {
    Null,
    Boolean,
    Integer(Arc<Names>),
    Enumerated(Arc<Enumeration>),
    Bits(Arc<Names>),
    Octets,
    Text(Alphabet),
    ObjectIdentifier,
    Sequence(Arc<Members>),
    Choice(Arc<Members>),
    List(TypeId),
}

/// Named numbers or named bits.
#[derive(Debug, Default)]
pub(super) struct Names {
    pub(super) numbers: BTreeMap<String, BigInt>,
    pub(super) names: BTreeMap<BigInt, String>,
}

#[derive(Debug)]
pub(super) struct Enumeration {
    /// In the order written.
    pub(super) items: Vec<(String, u8)>,
    /// How many items come before the extension marker, if there is one.
    pub(super) root: Option<usize>,
}

/// The components of a SEQUENCE or the alternatives of a CHOICE.
#[derive(Debug)]
pub(super) struct Members {
    pub(super) list: Vec<Member>,
    /// How many members come before the extension marker, if there is one.
    pub(super) root: Option<usize>,
}

#[derive(Debug)]
pub(super) struct Member {
    pub(super) name: String,
    pub(super) ty: TypeId,
    /// It is OPTIONAL or has a DEFAULT, so a usage flag precedes it (6.8).
    pub(super) flagged: bool,
}

impl Kind {
    /// The number of its tag in the universal class. A CHOICE has none.
    fn universal(&self) -> Option<u32> {
        Some(match self {
            Self::Boolean => 1,
            Self::Integer(_) => 2,
            Self::Bits(_) => 3,
            Self::Octets => 4,
            Self::Null => 5,
            Self::ObjectIdentifier => 6,
            Self::Enumerated(_) => 10,
            Self::Sequence(_) | Self::List(_) => 16,
            Self::Text(alphabet) => alphabet.universal(),
            Self::Choice(_) => return None,
        })
    }
}

impl Type {
    /// Where A-XDR hands over to BER: at the first tag that names a class (6.7). It never
    /// encodes a universal tag (6.12).
    pub(super) fn ber_from(&self) -> Option<usize> {
        self.tags.iter().position(|tag| matches!(tag.class, Class::Application | Class::Private))
    }

    /// The identifiers that BER writes, outermost first, leaving out the first `from` tags.
    /// Each says whether it is constructed.
    pub(super) fn identifiers(&self, from: usize) -> Vec<(Tag, bool)> {
        let mut identifiers = Vec::new();
        let mut replacement = None;
        for &tag in &self.tags[from..] {
            let written = *replacement.get_or_insert(tag);
            if tag.explicit {
                identifiers.push((written, true));
                replacement = None;
            }
        }
        if let Some(number) = self.kind.universal() {
            let own = Tag { class: Class::Universal, number, explicit: false };
            let constructed = matches!(self.kind, Kind::Sequence(_) | Kind::List(_));
            identifiers.push((replacement.unwrap_or(own), constructed));
        }
        identifiers
    }

    /// The octet that announces it as an alternative of a CHOICE (6.6). An alternative with a
    /// class has none, for its BER identifier does that.
    pub(super) fn choice_octet(&self) -> Option<u8> {
        let tag = self.tags.first().filter(|tag| tag.class == Class::Context)?;
        u8::try_from(tag.number).ok()
    }

    /// The octets that its A-XDR encoding starts with as an alternative of a CHOICE.
    pub(super) fn selector(&self) -> Vec<u8> {
        match (self.choice_octet(), self.identifiers(0).first()) {
            (Some(octet), _) => vec![octet],
            (None, Some((tag, constructed))) => tag.identifier(*constructed),
            (None, None) => Vec::new(),
        }
    }

    /// The size that A-XDR leaves out because the type gives it (6.4.1, 6.5.1, 6.10.1).
    /// Character strings always carry their length (6.11).
    pub(super) fn fixed_size(&self) -> Option<usize> {
        let (least, most) = self.allowed.sizes();
        let may_be_fixed = matches!(self.kind, Kind::Bits(_) | Kind::Octets | Kind::List(_));
        most.filter(|most| may_be_fixed && *most == least)
    }
}

impl Enumeration {
    pub(super) fn name(&self, number: u8) -> Option<&str> {
        self.items.iter().find(|item| item.1 == number).map(|item| item.0.as_str())
    }

    pub(super) fn number(&self, name: &str) -> Option<u8> {
        self.items.iter().find(|item| item.0 == name).map(|item| item.1)
    }
}

impl fmt::Display for Enumeration {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let items = self.items.iter().map(|(name, number)| format!("{name} ({number})"));
        f.write_str(&listed(items))
    }
}

impl Members {
    pub(super) fn position(&self, name: &str) -> Option<usize> {
        self.list.iter().position(|member| member.name == name)
    }
}

impl fmt::Display for Members {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&listed(self.list.iter().map(|member| &member.name)))
    }
}

/// The first items of a list, for a message.
pub(super) fn listed(items: impl ExactSizeIterator<Item = impl fmt::Display>) -> String {
    const SHOWN: usize = 20;
    let more = items.len().saturating_sub(SHOWN);
    let shown: Vec<_> = items.take(SHOWN).map(|item| item.to_string()).collect();
    match more {
        0 if shown.is_empty() => "none".into(),
        0 => shown.join(", "),
        _ => format!("{} and {more} more", shown.join(", ")),
    }
}
