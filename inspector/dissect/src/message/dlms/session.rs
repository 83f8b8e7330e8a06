//! Follows each conversation: joins, deciphers, and pairs responses with requests.

use std::collections::BTreeMap;

use serde_axdr::dlms::Apdu as Pdu;

use super::blocks::{self, Transfer};
use super::cipher::Secrets;
use super::content::{Content, Decoded};
use super::facts::{Facts, Service, Slot, Turn, behind_gateway, turn_of};
use super::general_blocks::Sender;
use super::objects::{Objects, Target};
use super::{Apdu, LENIENT, Stage, StageKind};
use crate::message::{Body, Message};
use crate::model::limits::{MAX_ASSOCIATIONS, MAX_ENVELOPES, MAX_REASSEMBLY_BYTES};
use crate::model::{Direction, Finding, Keys};
use crate::options::Options;

/// An invoke id has four bits, so no more requests can be open.
const MAX_OPEN: usize = 16;

type Emit<'a> = &'a mut dyn FnMut(Message) -> u64;
/// A connection, and the two link addresses in rising order.
type Parties = (u64, Option<(u32, u32)>);

/// A direction, and the link addresses of the sender and the receiver.
type Side = (Direction, Option<(u32, u32)>);

/// What the DLMS conversations of a capture have said so far.
#[derive(Debug, Default)]
pub struct Sessions {
    keys: Keys,
    conversations: BTreeMap<Parties, Conversation>,
    /// For each connection, how many APDUs had been accepted when it last lost something.
    losses: BTreeMap<u64, u64>,
    accepted: u64,
    held: usize,
}

#[derive(Debug, Default)]
struct Conversation {
    last_heard: u64,
    secrets: Secrets,
    objects: Objects,
    senders: Vec<(Side, Sender)>,
    /// Oldest first.
    open: Vec<Exchange>,
    /// A request that another replaced before its answer came.
    overdue: Option<Exchange>,
}

/// A request that has not been answered in full.
#[derive(Debug, Default)]
struct Exchange {
    service: Service,
    invoke_id: u32,
    /// Its latest message; `None` when only its response is in the capture.
    request: Option<u64>,
    targets: Vec<Target>,
    /// Why its response may be that of another request.
    doubt: Option<Doubt>,
    has_list: Option<bool>,
    /// The blocks of the request, and those of the response.
    transfers: [Transfer; 2],
}

#[derive(Debug, Clone, Copy)]
enum Doubt {
    /// This request for other objects had the same invoke id, and its answer is still to come.
    Unanswered(u64),
    /// Its own response and the next request may both have been lost.
    Loss,
}

impl std::fmt::Display for Doubt {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Unanswered(request) => {
                write!(f, "it may be the late answer to message {request}")
            }
            Self::Loss => {
                f.write_str("bytes were lost after the request, so it may answer another")
            }
        }
    }
}

impl Sessions {
    /// Starts with the user's keys.
    pub fn new(options: &Options) -> Self {
        Self { keys: options.keys.clone(), ..Self::default() }
    }

    /// Takes a message whose body is an APDU. `emit` numbers each finished message.
    pub fn accept(&mut self, message: Message, emit: &mut dyn FnMut(Message) -> u64) {
        let Body::Dlms(apdu) = &message.body else {
            emit(message);
            return;
        };
        let parties = (
            message.origin.connection,
            apdu.addresses.map(|(from, to)| (from.min(to), from.max(to))),
        );
        self.accepted += 1;
        let conversation = self.conversations.entry(parties).or_default();
        let loss = self.losses.get(&parties.0);
        if apdu.follows_gap || loss.is_some_and(|loss| *loss >= conversation.last_heard) {
            conversation.note_loss();
        }
        conversation.last_heard = self.accepted;
        self.held -= conversation.held();
        conversation.accept(message, &self.keys, emit);
        self.held += conversation.held();
        if self.held > MAX_REASSEMBLY_BYTES {
            let why = format!(
                "unfinished transfers exceed the limit of {} MiB",
                MAX_REASSEMBLY_BYTES >> 20
            );
            self.give_up(self.conversations.len(), &why, emit);
        } else if self.conversations.len() > MAX_ASSOCIATIONS {
            let why = format!("more conversations are open than the limit of {MAX_ASSOCIATIONS}");
            for parties in self.give_up(MAX_ASSOCIATIONS / 2, &why, emit) {
                self.conversations.remove(&parties);
            }
            self.losses.retain(|connection, _| is_known(&self.conversations, *connection));
        }
    }

    /// Takes note of damaged or missing bytes, after which an APDU may not follow from the last.
    pub fn note_loss(&mut self, connection: u64) {
        if is_known(&self.conversations, connection) {
            self.losses.insert(connection, self.accepted);
        }
    }

    /// Reports what is left unfinished at the end of the capture.
    pub fn finish(&mut self, emit: &mut dyn FnMut(Message) -> u64) {
        self.give_up(self.conversations.len(), "the capture ends", emit);
    }

    /// Ends the transfers of the `count` conversations that have been silent longest.
    fn give_up(&mut self, count: usize, why: &str, emit: Emit<'_>) -> Vec<Parties> {
        let mut by_age: Vec<_> = self.conversations.iter_mut().collect();
        by_age.sort_by_key(|(_, conversation)| conversation.last_heard);
        by_age.truncate(count);
        for (_, conversation) in &mut by_age {
            self.held -= conversation.held();
            let transfers = conversation.open.iter_mut().flat_map(|open| &mut open.transfers);
            transfers
                .filter(|transfer| transfer.held() > 0)
                .for_each(|transfer| transfer.give_up(why.into()));
            for message in
                conversation.senders.iter_mut().filter_map(|(_, sender)| sender.abandon(why))
            {
                emit(message);
            }
        }
        by_age.into_iter().map(|(parties, _)| *parties).collect()
    }
}

fn is_known(conversations: &BTreeMap<Parties, Conversation>, connection: u64) -> bool {
    conversations
        .range((connection, None)..)
        .next()
        .is_some_and(|(parties, _)| parties.0 == connection)
}

fn decode(bytes: &[u8]) -> Option<Pdu> {
    LENIENT.take(bytes).ok().map(|(pdu, _)| pdu)
}

fn user_information(pdu: &Pdu) -> Option<&Pdu> {
    match pdu {
        Pdu::Aarq(request) => request.user_information.as_deref(),
        Pdu::Aare(response) => response.user_information.as_deref(),
        Pdu::Rlrq(release) | Pdu::Rlre(release) => release.user_information.as_deref(),
        _ => None,
    }
}

impl Conversation {
    fn held(&self) -> usize {
        let transfers =
            self.open.iter().flat_map(|exchange| &exchange.transfers).map(Transfer::held);
        self.senders.iter().map(|(_, sender)| sender.held()).chain(transfers).sum()
    }

    fn note_loss(&mut self) {
        self.open.iter_mut().for_each(|exchange| exchange.doubt = Some(Doubt::Loss));
        self.senders.iter_mut().for_each(|(_, sender)| sender.note_loss());
    }

    fn accept(&mut self, mut message: Message, keys: &Keys, emit: Emit<'_>) {
        let Body::Dlms(apdu) = &mut message.body else { return };
        let Some(mut pdu) = decode(apdu.innermost()) else {
            if apdu.innermost().first().is_some_and(|tag| turn_of(*tag) == Turn::Response) {
                message.request = self.open.last().and_then(|exchange| exchange.request);
            }
            // It may have been a request, and its response must not be taken for another's.
            self.open.clear();
            emit(message);
            return;
        };
        if let (Pdu::GeneralBlockTransfer(block), []) = (&pdu, &apdu.stages[..]) {
            let from = (message.origin.direction, apdu.addresses);
            self.senders
                .iter_mut()
                .filter(|(other, _)| *other != from)
                .for_each(|(_, sender)| sender.heard_from_receiver());
            let known = self.senders.iter().position(|(other, _)| *other == from);
            let position = known.unwrap_or_else(|| {
                self.senders.push((from, Sender::default()));
                self.senders.len() - 1
            });
            let sender = &mut self.senders[position].1;
            if sender.acknowledges(block) {
                emit(message);
                return;
            }
            let (abandoned, complete) = sender.add(block, message);
            abandoned.map(&mut *emit);
            return complete.into_iter().for_each(|message| self.accept(message, keys, emit));
        }

        for _ in 0..MAX_ENVELOPES {
            let outer = behind_gateway(&pdu);
            self.secrets.learn(outer);
            let inner = user_information(outer).inspect(|inner| self.secrets.learn(inner));
            let Some(stage) = self.unwrap(inner.unwrap_or(outer), keys, &mut message.findings)
            else {
                break;
            };
            let found = decode(&stage.bytes);
            apdu.stages.push(stage);
            match found {
                Some(found) if inner.is_none() => pdu = found,
                initiate => {
                    initiate.inspect(|initiate| self.secrets.learn(initiate));
                    break;
                }
            }
        }

        let decoded = Decoded::Apdu(pdu);
        let facts = Facts::of(&decoded);
        let exchange = self.follow(&facts, apdu, &mut message.findings);
        message.request = exchange
            .as_ref()
            .and_then(|exchange| exchange.request)
            .filter(|_| facts.turn == Turn::Response);
        let waits = facts.acknowledges || facts.block.is_some_and(|block| !block.last);
        let index = emit(message);
        match exchange {
            Some(exchange) if facts.turn != Turn::Response => {
                self.open.push(Exchange { request: Some(index), ..exchange })
            }
            Some(exchange) if waits => self.open.push(exchange),
            _ => {}
        }
    }

    /// What is inside a ciphered or a signed APDU.
    fn unwrap(&self, pdu: &Pdu, keys: &Keys, findings: &mut Vec<Finding>) -> Option<Stage> {
        if let Pdu::GeneralSigning(signed) = pdu {
            findings.push(Finding::warning(0, "unverified: signatures are not checked"));
            return LENIENT
                .decode::<Pdu>(&signed.content.0)
                .ok()
                .map(|_| Stage { kind: StageKind::Signed, bytes: signed.content.0.clone() });
        }
        let (stage, doubt) = self
            .secrets
            .decipher(pdu, pdu.ciphered()?, keys)
            .map_err(|finding| findings.push(finding))
            .ok()?;
        findings.extend(doubt);
        Some(stage)
    }

    /// Takes the exchange that a message belongs to out of the open ones, or starts one.
    fn exchange(&mut self, facts: &Facts<'_>) -> Exchange {
        let is_same = |exchange: &Exchange| {
            (exchange.service, exchange.invoke_id) == (facts.service, facts.invoke_id)
        };
        let is_refusal = facts.turn == Turn::Response && facts.service == Service::Unknown;
        let earlier = self
            .open
            .iter()
            .rposition(|exchange| is_refusal || is_same(exchange))
            .map(|position| self.open.remove(position));
        if facts.service == Service::Associate && facts.turn == Turn::Request {
            // The same addresses may now lead to another meter.
            (self.objects, self.open, self.overdue) = Default::default();
        }
        self.open.drain(..self.open.len().saturating_sub(MAX_OPEN - 1));
        let new = || Exchange {
            service: facts.service,
            invoke_id: facts.invoke_id,
            ..Exchange::default()
        };
        match facts.turn {
            Turn::Request => {
                let targets = self.objects.targets(&facts.asks);
                let overdue = self.overdue.take().filter(is_same);
                let rival =
                    earlier.iter().chain(&overdue).find(|earlier| earlier.targets != targets);
                let doubt = rival.and_then(|rival| rival.request).map(Doubt::Unanswered);
                self.overdue =
                    earlier.map(|earlier| Exchange { transfers: Default::default(), ..earlier });
                Exchange { targets, doubt, has_list: Some(facts.has_list), ..new() }
            }
            _ => earlier.unwrap_or_else(|| {
                self.overdue = None;
                new()
            }),
        }
    }

    /// Joins the message's block, names its objects, and learns from its values.
    fn follow(
        &mut self,
        facts: &Facts<'_>,
        apdu: &mut Apdu,
        findings: &mut Vec<Finding>,
    ) -> Option<Exchange> {
        let is_response = facts.turn == Turn::Response;
        let mut exchange = if facts.turn == Turn::Unsolicited {
            Exchange::default()
        } else {
            self.exchange(facts)
        };

        let mut joined = None;
        if let Some(block) = facts.block {
            match exchange.transfers[usize::from(is_response)].add(block) {
                Err(finding) => findings.push(finding),
                Ok(bytes) => {
                    let stage = blocks::stage(bytes, facts.service, is_response, exchange.has_list);
                    let content = if let StageKind::Blocks(content) = stage.kind {
                        content
                    } else {
                        Content::Data
                    };
                    joined = content.take(&stage.bytes, LENIENT).ok().map(|(decoded, _)| decoded);
                    apdu.stages.push(stage);
                }
            }
        }
        let inner = joined.as_ref().map(Facts::of);
        let content = inner.as_ref().unwrap_or(facts);
        if exchange.targets.is_empty() {
            exchange.targets = self.objects.targets(&content.asks);
        }
        if let Some(doubt) = exchange.doubt.filter(|_| is_response && !content.values.is_empty()) {
            findings.push(Finding::warning(0, format!("this response is not labelled: {doubt}")));
            exchange.targets.clear();
        }
        if matches!(facts.service, Service::Set | Service::Write) {
            exchange.targets.iter().for_each(|target| self.objects.forget(target.subject));
        }

        let asked = exchange.targets.len();
        if let Some(answers) = content.answers.filter(|answers| asked > 0 && *answers != asked) {
            findings.push(Finding::warning(0, format!("the request names {asked} items and this answers {answers}, so they are not labelled")));
            exchange.targets.clear();
        }
        for (slot, value) in &content.values {
            if let Slot::Reported(position) = slot.within(facts)
                && let Some(target) = exchange.targets.get(position)
            {
                self.objects.learn(target.subject, value);
            }
        }
        apdu.targets = exchange.targets.clone();
        apdu.targets.iter_mut().for_each(|target| self.objects.add_scalers(target));
        (facts.turn != Turn::Unsolicited).then_some(exchange)
    }
}
