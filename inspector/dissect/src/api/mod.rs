//! The traits and tables through which the stages meet, so that none imports another.

mod dissection;
mod framing;
mod pdu;
mod protocol;
mod records;
mod session;
mod sink;
mod tree_builder;

pub use dissection::{Dissection, Dissector};
pub use framing::{Confidence, Context, Fault, FrameMatch, Framing, Salvage};
pub use pdu::{Info, JsonKeys, Pdu, Resolver, Syntax};
pub use protocol::{Encapsulation, Load, Probe, Protocol, Registered, Registry, Unframed};
pub use records::Records;
pub use session::{Event, ReceivedFrame, Session};
pub(crate) use sink::{ConversationId, Heuristics, Medium, Opening, Sink};
pub use tree_builder::TreeBuilder;
