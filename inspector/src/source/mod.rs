//! Where bytes come from. The files, pipes, threads and clocks that the decoder lacks are here.

mod input;
mod live;
mod module;
mod reader;

pub(crate) use input::Input;
pub(crate) use module::load_module;
pub(crate) use reader::Reader;

/// The most that is read at once.
const CHUNK: usize = 64 << 10;
