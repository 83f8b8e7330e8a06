//! The captures that come with the program.

use crate::model::Keys;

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

impl Sample {
    /// Fills in the sample's keys, unless the user gave one: half of each pair would fit nothing.
    pub fn lend_keys(&self, keys: &mut Keys) {
        if let (Some((encryption, authentication)), None, None) =
            (self.keys, &keys.encryption, &keys.authentication)
        {
            keys.encryption = Keys::parse_key(encryption).ok();
            keys.authentication = Keys::parse_key(authentication).ok();
        }
    }
}

/// The keys of the ciphered sample, which protect nothing.
pub const TEST_KEYS: (&str, &str) =
    ("000102030405060708090a0b0c0d0e0f", "d0d1d2d3d4d5d6d7d8d9dadbdcdddedf");

/// Every bundled sample. The `make-capture` program of this workspace writes their files.
pub const SAMPLES: &[Sample] = &[
    Sample {
        name: "meter-pushes",
        about: "A day of HDLC pushes from a house with solar panels",
        bytes: include_bytes!("../assets/samples/meter-pushes.bin"),
        keys: None,
    },
    Sample {
        name: "ciphered-push",
        about: "Ciphered pushes in M-Bus segments, with their test keys",
        bytes: include_bytes!("../assets/samples/ciphered-push.log"),
        keys: Some(TEST_KEYS),
    },
    Sample {
        name: "load-profile",
        about: "A DLMS client reading a day's load profile over TCP",
        bytes: include_bytes!("../assets/samples/load-profile.pcapng"),
        keys: None,
    },
    Sample {
        name: "station-104",
        about: "An IEC 104 station: an interrogation, a failing transducer and a command",
        bytes: include_bytes!("../assets/samples/station-104.pcap"),
        keys: None,
    },
    Sample {
        name: "line-101",
        about: "A polled IEC 101 line, from its start-up",
        bytes: include_bytes!("../assets/samples/line-101.log"),
        keys: None,
    },
];
