//! From files to messages: containers, streams and links, on generated captures.

mod asides;
mod containers;
mod damage;
mod dlms_links;
mod iec_links;
mod logs;
mod outcome;
mod tcp;
mod values;
mod wire;
