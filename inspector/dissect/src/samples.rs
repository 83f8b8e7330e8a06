//! The captures that come with the program.

/// A generated capture that comes with the program.
#[derive(Debug, Clone, Copy)]
pub struct Sample {
    /// What the user types to open it.
    pub name: &'static str,
    /// One line on what it shows.
    pub about: &'static str,
    /// The file.
    pub bytes: &'static [u8],
    /// The public test keys that decipher it, as hex: encryption, then authentication.
    pub keys: Option<(&'static str, &'static str)>,
}

/// Every bundled sample.
pub const SAMPLES: &[Sample] = &[];
