//! Follows one association: joins blocks, deciphers, and pairs responses with requests.

use serde_axdr::dlms::Apdu;

use super::blocks::{self, Transfer};
use super::cipher::SecurityContext;
use super::content::{Content, Decoded};
use super::general_blocks::Sender;
use super::message::{Message, Stage, StageKind};
use super::primitive::{PrimitiveType, Service, ServicePrimitive, behind_gateway, type_of_tag};
use super::summary;
use crate::codecs::cosem::LENIENT;
use crate::codecs::cosem::objects::Objects;
use crate::model::cosem::{Slot, Target};
use crate::model::limits::MAX_ENVELOPES;
use crate::model::{Direction, Finding, Keys};

/// An invoke id has four bits, so no more requests can be open.
const MAX_OPEN: usize = 16;

/// Takes a finished message, and returns the number of its record.
pub(super) type Emit<'a> = &'a mut dyn FnMut(Message) -> u64;

/// A direction, and the link addresses of the sender and the receiver.
type Side = (Direction, Option<(u32, u32)>);

/// What a client and a server have said to each other so far.
#[derive(Debug, Default)]
pub(super) struct Association {
    security: SecurityContext,
    objects: Objects,
    senders: Vec<(Side, Sender)>,
    /// Oldest first.
    open: Vec<Transaction>,
    /// A request that another replaced before its answer came.
    overdue: Option<Transaction>,
}

/// A request that has not been answered in full.
#[derive(Debug, Default)]
struct Transaction {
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

fn decode(bytes: &[u8]) -> Option<Apdu> {
    LENIENT.take(bytes).ok().map(|(pdu, _)| pdu)
}

fn user_information(pdu: &Apdu) -> Option<&Apdu> {
    match pdu {
        Apdu::Aarq(request) => request.user_information.as_deref(),
        Apdu::Aare(response) => response.user_information.as_deref(),
        Apdu::Rlrq(release) | Apdu::Rlre(release) => release.user_information.as_deref(),
        _ => None,
    }
}

impl Association {
    /// The bytes of its unfinished transfers.
    pub(super) fn held(&self) -> usize {
        let transfers =
            self.open.iter().flat_map(|transaction| &transaction.transfers).map(Transfer::held);
        self.senders.iter().map(|(_, sender)| sender.held()).chain(transfers).sum()
    }

    /// Ends its unfinished transfers.
    pub(super) fn give_up(&mut self, why: &str, emit: Emit<'_>) {
        let transfers = self.open.iter_mut().flat_map(|open| &mut open.transfers);
        transfers
            .filter(|transfer| transfer.held() > 0)
            .for_each(|transfer| transfer.give_up(why.into()));
        for message in self.senders.iter_mut().filter_map(|(_, sender)| sender.abandon(why)) {
            emit(message);
        }
    }

    pub(super) fn note_loss(&mut self) {
        self.open.iter_mut().for_each(|transaction| transaction.doubt = Some(Doubt::Loss));
        self.senders.iter_mut().for_each(|(_, sender)| sender.note_loss());
    }

    pub(super) fn accept(&mut self, mut message: Message, keys: &Keys, emit: Emit<'_>) {
        let Some(mut pdu) = decode(message.innermost()) else {
            if message
                .innermost()
                .first()
                .is_some_and(|tag| type_of_tag(*tag) == PrimitiveType::Response)
            {
                message.request = self.open.last().and_then(|transaction| transaction.request);
            }
            // It may have been a request, and its response must not be taken for another's.
            self.open.clear();
            emit(message);
            return;
        };
        if let (Apdu::GeneralBlockTransfer(block), []) = (&pdu, &message.context.stages[..]) {
            let from = (message.origin.direction, message.context.addresses);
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
            self.security.learn(outer);
            let inner = user_information(outer).inspect(|inner| self.security.learn(inner));
            let Some(stage) = self.unwrap(inner.unwrap_or(outer), keys, &mut message.findings)
            else {
                break;
            };
            let found = decode(&stage.bytes);
            message.context.stages.push(stage);
            match found {
                Some(found) if inner.is_none() => pdu = found,
                initiate => {
                    initiate.inspect(|initiate| self.security.learn(initiate));
                    break;
                }
            }
        }

        let decoded = Decoded::Apdu(pdu);
        let primitive = ServicePrimitive::of(&decoded);
        let transaction = self.follow(&primitive, &mut message);
        message.request = transaction
            .as_ref()
            .and_then(|transaction| transaction.request)
            .filter(|_| primitive.of_type == PrimitiveType::Response);
        let waits = primitive.acknowledges || primitive.block.is_some_and(|block| !block.last);
        let index = emit(message);
        match transaction {
            Some(transaction) if primitive.of_type != PrimitiveType::Response => {
                self.open.push(Transaction { request: Some(index), ..transaction })
            }
            Some(transaction) if waits => self.open.push(transaction),
            _ => {}
        }
    }

    /// What is inside a ciphered or a signed APDU.
    fn unwrap(&self, pdu: &Apdu, keys: &Keys, findings: &mut Vec<Finding>) -> Option<Stage> {
        if let Apdu::GeneralSigning(signed) = pdu {
            findings.push(Finding::warning(0, "unverified: signatures are not checked"));
            return LENIENT
                .decode::<Apdu>(&signed.content.0)
                .ok()
                .map(|_| Stage { kind: StageKind::Signed, bytes: signed.content.0.clone() });
        }
        let (stage, doubt) = self
            .security
            .decipher(pdu, pdu.ciphered()?, keys)
            .map_err(|finding| findings.push(finding))
            .ok()?;
        findings.extend(doubt);
        Some(stage)
    }

    /// Takes the transaction that a message belongs to out of the open ones, or starts one.
    fn transaction(&mut self, primitive: &ServicePrimitive<'_>) -> Transaction {
        let is_same = |transaction: &Transaction| {
            (transaction.service, transaction.invoke_id) == (primitive.service, primitive.invoke_id)
        };
        let is_refusal =
            primitive.of_type == PrimitiveType::Response && primitive.service == Service::Unknown;
        let earlier = self
            .open
            .iter()
            .rposition(|transaction| is_refusal || is_same(transaction))
            .map(|position| self.open.remove(position));
        if primitive.service == Service::Associate && primitive.of_type == PrimitiveType::Request {
            // The same addresses may now lead to another meter.
            (self.objects, self.open, self.overdue) = Default::default();
        }
        self.open.drain(..self.open.len().saturating_sub(MAX_OPEN - 1));
        let new = || Transaction {
            service: primitive.service,
            invoke_id: primitive.invoke_id,
            ..Transaction::default()
        };
        match primitive.of_type {
            PrimitiveType::Request => {
                let targets = self.objects.targets(&primitive.descriptors);
                let overdue = self.overdue.take().filter(is_same);
                let rival =
                    earlier.iter().chain(&overdue).find(|earlier| earlier.targets != targets);
                let doubt = rival.and_then(|rival| rival.request).map(Doubt::Unanswered);
                self.overdue =
                    earlier.map(|earlier| Transaction { transfers: Default::default(), ..earlier });
                Transaction { targets, doubt, has_list: Some(primitive.has_list), ..new() }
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
        primitive: &ServicePrimitive<'_>,
        message: &mut Message,
    ) -> Option<Transaction> {
        let Message { context, findings, .. } = message;
        let is_response = primitive.of_type == PrimitiveType::Response;
        let mut transaction = if primitive.of_type == PrimitiveType::Unsolicited {
            Transaction::default()
        } else {
            self.transaction(primitive)
        };

        let mut joined = None;
        if let Some(block) = primitive.block {
            match transaction.transfers[usize::from(is_response)].add(block) {
                Err(finding) => findings.push(finding),
                Ok(bytes) => {
                    let stage =
                        blocks::stage(bytes, primitive.service, is_response, transaction.has_list);
                    let content = if let StageKind::Blocks(content) = stage.kind {
                        content
                    } else {
                        Content::Data
                    };
                    joined = content.take(&stage.bytes, LENIENT).ok().map(|(decoded, _)| decoded);
                    context.stages.push(stage);
                }
            }
        }
        let inner = joined.as_ref().map(ServicePrimitive::of);
        let content = inner.as_ref().unwrap_or(primitive);
        if transaction.targets.is_empty() {
            transaction.targets = self.objects.targets(&content.descriptors);
        }
        if let Some(doubt) = transaction.doubt.filter(|_| is_response && !content.values.is_empty())
        {
            findings.push(Finding::warning(0, format!("this response is not labelled: {doubt}")));
            transaction.targets.clear();
        }
        if matches!(primitive.service, Service::Set | Service::Write) {
            transaction.targets.iter().for_each(|target| self.objects.forget(target.reference));
        }

        let asked = transaction.targets.len();
        if let Some(answers) = content.answers.filter(|answers| asked > 0 && *answers != asked) {
            findings.push(Finding::warning(0, format!("the request names {asked} items and this answers {answers}, so they are not labelled")));
            transaction.targets.clear();
        }
        for (slot, value) in &content.values {
            if let Slot::Reported(position) = primitive.carried(*slot)
                && let Some(target) = transaction.targets.get(position)
            {
                self.objects.learn(target.reference, value);
            }
        }
        self.save_targets(&transaction.targets, message);
        (primitive.of_type != PrimitiveType::Unsolicited).then_some(transaction)
    }

    /// Each value and each column takes an octet at least, so a short message needs only a little of
    /// a long list. Saving all of it with every block would make a record far larger than its bytes.
    fn save_targets(&self, targets: &[Target], message: &mut Message) {
        let octets = message.innermost().len();
        let needed = targets.iter().take(octets.max(summary::SHOWN)).map(|target| {
            let is_wider = target.columns.len() > octets;
            let mut target = if is_wider { Target::new(target.reference) } else { target.clone() };
            self.objects.add_scalers(&mut target);
            target
        });
        (message.context.targets, message.context.named) = (needed.collect(), targets.len());
    }
}
