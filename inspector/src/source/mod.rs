//! Where bytes come from. The files, pipes, threads and clocks that the decoder lacks are here.

mod module;

pub(crate) use module::load_module;
