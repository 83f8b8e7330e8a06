//! Tokens to assignments and types.

use super::Fault;
use super::cursor::Cursor;
use super::lexer::{Class, Token};
use super::syntax::{Base, Braced, Form, Item, Literal, Member, Name, Syntax, Tag, Written};
use crate::codecs::schema::model::{Kind, TypeId};
use crate::codecs::schema::tag;

/// Words that cannot name a type or a value.
const RESERVED: &str = "BEGIN BIT BOOLEAN CHOICE DEFAULT DEFINITIONS END ENUMERATED EXPLICIT FALSE \
    IMPLICIT INTEGER MAX MIN NULL OBJECT OCTET OF OPTIONAL SEQUENCE SIZE STRING TRUE";

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
enum Tagging {
    #[default]
    Explicit,
    Implicit,
    Automatic,
}

#[derive(Debug)]
struct Parser<'a> {
    cursor: Cursor<'a>,
    syntax: Syntax,
    tagging: Tagging,
    extensibility_implied: bool,
}

/// Reads assignments, with or without module headers around them.
pub(super) fn parse(tokens: &[Token<'_>]) -> Result<Syntax, Fault> {
    let mut parser = Parser {
        cursor: Cursor { rest: tokens },
        syntax: Syntax::default(),
        tagging: Tagging::default(),
        extensibility_implied: false,
    };
    while parser.cursor.peek(0).class != Class::End {
        parser.statement()?;
    }
    Ok(parser.syntax)
}

fn is_reserved(word: &str) -> bool {
    RESERVED.split(' ').any(|reserved| reserved == word)
}

impl Parser<'_> {
    fn statement(&mut self) -> Result<(), Fault> {
        if self.cursor.eat("END") {
            (self.tagging, self.extensibility_implied) = Default::default();
            return Ok(());
        }
        if self.cursor.eat("IMPORTS") || self.cursor.eat("EXPORTS") {
            return self.cursor.skip_past(";");
        }
        let what = "a definition such as `Name ::= INTEGER`";
        if is_reserved(self.cursor.peek(0).text) {
            return Err(self.cursor.expected(what));
        }
        let name = self.cursor.name(what)?;
        if self.cursor.eat("{") {
            self.cursor.skip_past("}")?;
            if !self.cursor.sees("DEFINITIONS") {
                let cause = "expected `::=` after this name; types cannot have parameters";
                return Err(Fault::new(name.at, cause));
            }
        }
        if self.cursor.eat("DEFINITIONS") {
            return self.header();
        }
        if self.cursor.eat("::=") {
            let ty = self.ty(0)?;
            self.syntax.type_assignments.push((name, ty));
            return Ok(());
        }
        // What begins with a capital is more likely a type that lacks its `::=` than a value.
        let no_assignment = self.cursor.expected("`::=`");
        let ty = self.ty(0).and_then(|ty| self.cursor.expect("::=").map(|()| ty));
        let is_type = name.text.starts_with(char::is_uppercase);
        let ty = ty.map_err(|fault| if is_type { no_assignment } else { fault })?;
        self.syntax.value_assignments.push((name, ty, self.cursor.literal(0)?));
        Ok(())
    }

    fn header(&mut self) -> Result<(), Fault> {
        let styles = [
            ("EXPLICIT", Tagging::Explicit),
            ("IMPLICIT", Tagging::Implicit),
            ("AUTOMATIC", Tagging::Automatic),
        ];
        let style = styles.into_iter().find(|(word, _)| self.cursor.eat(word));
        if style.is_some() {
            self.cursor.expect("TAGS")?;
        }
        self.tagging = style.map(|(_, tagging)| tagging).unwrap_or_default();
        self.extensibility_implied = self.cursor.eat("EXTENSIBILITY");
        if self.extensibility_implied {
            self.cursor.expect("IMPLIED")?;
        }
        self.cursor.expect("::=")?;
        self.cursor.expect("BEGIN")
    }

    fn ty(&mut self, depth: usize) -> Result<TypeId, Fault> {
        let mut tags = Vec::new();
        while self.cursor.eat("[") {
            tags.push(self.tag()?);
        }
        let name = self.cursor.name("a type")?;
        let mut written = Written { name, tags, base: Base::Reference, constraints: Vec::new() };
        written.base = match written.name.text.as_str() {
            "SEQUENCE" if self.cursor.sees("{") => Base::Sequence(self.members(true, depth)?),
            "SEQUENCE" => self.list(&mut written, depth)?,
            "CHOICE" => Base::Choice(self.members(false, depth)?),
            _ => self.simple(&mut written.name)?,
        };
        while self.cursor.sees("(") || self.cursor.sees("SIZE") {
            written.constraints.push(self.cursor.constraint()?);
        }
        // Annex C names the bits after the size.
        if let Base::Bits(items) | Base::Integer(items) = &mut written.base
            && items.is_empty()
        {
            *items = self.named_numbers()?;
        }
        self.syntax.types.push(written);
        Ok(self.syntax.types.len() - 1)
    }

    /// A type that holds no other.
    fn simple(&mut self, name: &mut Name) -> Result<Base, Fault> {
        let second = match name.text.as_str() {
            "BIT" | "OCTET" => Some("STRING"),
            "BYTE" if self.cursor.sees("STRING") => Some("STRING"),
            "OBJECT" => Some("IDENTIFIER"),
            _ => None,
        };
        if let Some(second) = second {
            self.cursor.expect(second)?;
            name.text = format!("{} {second}", name.text);
        }
        Ok(match name.text.as_str() {
            "NULL" => Base::Plain(Kind::Null),
            "BOOLEAN" => Base::Plain(Kind::Boolean),
            "OCTET STRING" | "BYTE STRING" => Base::Plain(Kind::Octets),
            "OBJECT IDENTIFIER" => Base::Plain(Kind::ObjectIdentifier),
            "INTEGER" => Base::Integer(self.named_numbers()?),
            "BIT STRING" => Base::Bits(self.named_numbers()?),
            "ENUMERATED" => Base::Enumerated(self.braced(Self::item)?),
            word @ ("SET" | "REAL" | "ANY" | "EXTERNAL" | "CLASS") => {
                return Err(Fault::new(name.at, format!("A-XDR has no encoding for {word}")));
            }
            word if is_reserved(word) => {
                return Err(Fault::new(name.at, format!("expected a type, found `{word}`")));
            }
            // `Module.Type`: the modules of one text share their names.
            _ if self.cursor.eat(".") => {
                *name = self.cursor.name("a type")?;
                Base::Reference
            }
            _ => Base::Reference,
        })
    }

    fn list(&mut self, written: &mut Written, depth: usize) -> Result<Base, Fault> {
        if self.cursor.sees("(") || self.cursor.sees("SIZE") {
            written.constraints.push(self.cursor.constraint()?);
        }
        if !self.cursor.eat("OF") {
            return Err(self.cursor.expected("`{` or `OF`"));
        }
        written.name.text += " OF";
        // The item may have a name, which no encoding here uses.
        let [first, second, third] = [0, 1, 2].map(|ahead| self.cursor.peek(ahead));
        let type_follows = second.text.starts_with(|c: char| c.is_uppercase() || c == '[')
            && !matches!(second.text, "OPTIONAL" | "DEFAULT" | "END")
            && third.text != "::=";
        if first.text.starts_with(char::is_lowercase) && type_follows {
            self.cursor.advance();
        }
        Ok(Base::Plain(Kind::List(self.ty(self.cursor.deeper(depth)?)?)))
    }

    fn tag(&mut self) -> Result<Tag, Fault> {
        let classes = [
            ("UNIVERSAL", tag::Class::Universal),
            ("APPLICATION", tag::Class::Application),
            ("PRIVATE", tag::Class::Private),
        ];
        let class = classes.into_iter().find(|(word, _)| self.cursor.eat(word));
        let number = self.cursor.number_or_name("a tag number")?;
        self.cursor.expect("]")?;
        let explicit = !self.cursor.eat("IMPLICIT")
            && (self.cursor.eat("EXPLICIT") || self.tagging == Tagging::Explicit);
        Ok(Tag { class: class.map_or(tag::Class::Context, |(_, class)| class), number, explicit })
    }

    fn members(&mut self, in_sequence: bool, depth: usize) -> Result<Braced<Member>, Fault> {
        let members = self.braced(|parser| parser.member(in_sequence, depth))?;
        let types = &mut self.syntax.types;
        if self.tagging == Tagging::Automatic
            && members.list.iter().all(|member| types[member.ty].tags.is_empty())
        {
            for (position, member) in members.list.iter().enumerate() {
                let number = Literal { at: member.name.at, form: Form::Number(position.into()) };
                let tag = Tag { class: tag::Class::Context, number, explicit: false };
                types[member.ty].tags.push(tag);
            }
        }
        Ok(members)
    }

    fn member(&mut self, in_sequence: bool, depth: usize) -> Result<Member, Fault> {
        let name = self.cursor.name("a name")?;
        if name.text == "COMPONENTS" && self.cursor.sees("OF") {
            return Err(Fault::new(name.at, "COMPONENTS OF is not supported; write them out"));
        }
        let ty = self.ty(self.cursor.deeper(depth)?)?;
        let has_default = in_sequence && self.cursor.eat("DEFAULT");
        if has_default {
            self.syntax.defaults.insert(ty, self.cursor.literal(0)?);
        }
        Ok(Member { name, ty, flagged: has_default || in_sequence && self.cursor.eat("OPTIONAL") })
    }

    fn named_numbers(&mut self) -> Result<Vec<Item>, Fault> {
        if self.cursor.sees("{") { Ok(self.braced(Self::item)?.list) } else { Ok(Vec::new()) }
    }

    fn item(&mut self) -> Result<Item, Fault> {
        let name = self.cursor.name("a name")?;
        if !self.cursor.eat("(") {
            return Ok(Item { name, number: None });
        }
        let number = Some(self.cursor.number_or_name("a number")?);
        self.cursor.expect(")")?;
        Ok(Item { name, number })
    }

    fn braced<T>(
        &mut self,
        mut element: impl FnMut(&mut Self) -> Result<T, Fault>,
    ) -> Result<Braced<T>, Fault> {
        self.cursor.expect("{")?;
        let (mut list, mut root, mut markers) = (Vec::new(), None, 0);
        while !self.cursor.eat("}") {
            if self.cursor.eat("...") {
                root.get_or_insert(list.len());
                markers += 1;
            } else if markers > 1 {
                return Err(self.cursor.expected("`}` after the second `...`"));
            } else {
                list.push(element(self)?);
            }
            if !self.cursor.eat(",") && !self.cursor.sees("}") {
                return Err(self.cursor.expected("`,` or `}`"));
            }
        }
        let root = root.or(self.extensibility_implied.then_some(list.len()));
        Ok(Braced { list, root })
    }
}
