//! The example client of `serde_axdr`, on loopback against the server of spodes-rs.

use std::io::{self, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::process::{Command, Output};
use std::sync::Arc;
use std::thread;

use serde_axdr::cosem::{CaptureObject, EntryDescriptor, Obis, RangeDescriptor};
use serde_axdr::dlms::*;
use spodes_rs::classes::profile_generic::{ProfileGeneric, ProfileGenericConfig};
use spodes_rs::classes::register::Register;
use spodes_rs::obis::ObisCode;
use spodes_rs::server::RequestDispatcher;
use spodes_rs::transport::wrapper::Wrapper;
use spodes_rs::transport::{DataLinkLayer, NetworkTransport, PhysicalTransport};
use spodes_rs::types::CosemDataType as Value;
use spodes_rs::types::attrs::{ScalerUnit, SortMethod};

const ROWS: u8 = 120;

/// A meter with one register, and a profile of quarter hours from 2024-06-15T00:00+02:00.
fn meter(block_size: usize) -> RequestDispatcher {
    let energy = || {
        Register::new(
            ObisCode::new(1, 0, 1, 8, 0, 255),
            Value::DoubleLongUnsigned(1_234_567),
            ScalerUnit::new(-1, 30),
        )
    };
    let row = |index: u8| {
        let (day, hour, minute) = (index / 96, index / 4 % 24, index % 4 * 15);
        Value::Structure(vec![
            Value::OctetString(vec![
                7,
                0xE8,
                6,
                15 + day,
                6 + day,
                hour,
                minute,
                0,
                0,
                0xFF,
                0x88,
                0x80,
            ]),
            Value::Unsigned(8),
            Value::DoubleLongUnsigned(1000 + 25 * u32::from(index)),
        ])
    };
    let mut meter = RequestDispatcher::new();
    meter.set_max_pdu(block_size);
    meter.add(Box::new(energy()));
    meter.add(Box::new(ProfileGeneric::new(ProfileGenericConfig {
        logical_name: ObisCode::new(1, 0, 99, 1, 0, 255),
        version: 1,
        buffer: (0..ROWS).map(row).collect(),
        capture_objects: vec![(Arc::new(energy()), 2)],
        capture_period: 900,
        sort_method: SortMethod::Fifo,
        sort_object: None,
        entries_in_use: ROWS.into(),
        profile_entries: ROWS.into(),
    })));
    meter
}

struct Socket(TcpStream);

impl PhysicalTransport for Socket {
    fn send(&mut self, data: &[u8]) -> io::Result<()> {
        self.0.write_all(data)
    }

    fn receive(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer)
    }
}

impl NetworkTransport for Socket {}

/// Runs the client against a meter. Gives its output, and the tags of the requests that came.
fn run_client(
    meter: impl FnOnce() -> RequestDispatcher + Send + 'static,
    arguments: &[&str],
) -> (Output, Vec<u8>) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap().to_string();
    let server = thread::spawn(move || {
        let (mut meter, mut tags) = (meter(), Vec::new());
        let mut link = Wrapper::new(Socket(listener.accept().unwrap().0), 1, 16);
        while let Ok(request) = link.receive_apdu() {
            tags.push(request[0]);
            link.send_apdu(&meter.dispatch(&request).unwrap()).unwrap();
        }
        tags
    });
    let output =
        Command::new(env!("CARGO_BIN_EXE_client")).arg(address).args(arguments).output().unwrap();
    (output, server.join().unwrap())
}

#[test]
fn the_client_reads_a_register_and_a_profile() {
    // 2,210 octets of rows: one response, or nine blocks.
    for (block_size, gets) in [(4096, 3), (256, 11)] {
        let (output, tags) = run_client(move || meter(block_size), &[]);
        assert!(output.status.success(), "{output:?}");
        let text = String::from_utf8(output.stdout).unwrap();
        let lines: Vec<&str> = text.lines().collect();
        assert_eq!(lines[..2], ["1-0:1.8.0 123456.7 Wh", "2024-06-15T00:00:00+02:00 08 100.0 Wh"]);
        assert_eq!(lines[96..], ["2024-06-15T23:45:00+02:00 08 337.5 Wh"]);
        assert_eq!(tags, [vec![0x60], vec![0xC0; gets], vec![0x62]].concat());
    }
}

#[test]
fn the_client_reports_a_refusal() {
    let (output, tags) = run_client(|| meter(256), &["wrong"]);
    assert_eq!((output.status.code(), tags), (Some(1), vec![0x60]));
    assert!(
        String::from_utf8_lossy(&output.stderr).contains("authentication-failure"),
        "{output:?}"
    );

    let (output, _) = run_client(RequestDispatcher::new, &[]);
    assert_eq!(String::from_utf8_lossy(&output.stderr), "Error: object-undefined\n");
}

/// Where spodes-rs 0.7.1 departs from the standard, as the README lists it.
#[test]
fn the_servers_departures() {
    let mut meter = meter(4096);
    let mut ask = |request: Apdu| meter.dispatch(&serde_axdr::to_vec(&request).unwrap()).unwrap();
    let get = |attribute, access_selection| {
        let profile = Obis::new(1, 0, 99, 1, 0, 255);
        Apdu::GetRequest(GetRequest::Normal {
            invoke_id_and_priority: InvokeIdAndPriority::new(1),
            cosem_attribute_descriptor: AttributeDescriptor::new(7, profile, attribute),
            access_selection,
        })
    };
    let aarq =
        Aarq::new(ApplicationContext::LOGICAL_NAME, InitiateRequest::new(Conformance::GET, 128));

    // It answers before there is an association, and sends the enum `sort_method` as an unsigned.
    assert_eq!(ask(get(5, None)), [0xC4, 0x01, 0xC1, 0x00, 0x11, 0x01]);
    // A refusal ends with user-information that holds no APDU.
    assert!(
        ask(Apdu::Aarq(aarq.clone().with_password(b"wrong").into()))
            .ends_with(&[0xBE, 0x02, 0x04, 0x00])
    );
    // protocol-version has a second bit set, where version1 alone is 07 80.
    assert_eq!(ask(Apdu::Aarq(aarq.into()))[2..6], [0x80, 0x02, 0x02, 0x84]);

    // It exceeds the 128 octets that the client can receive.
    let everything = ask(get(2, None));
    assert_eq!(everything.len(), 2766);
    // It ignores a range, and the columns of an entry descriptor.
    let energy = CaptureObject::new(3, Obis::new(1, 0, 1, 8, 0, 255), 2);
    let range = RangeDescriptor::new(energy, 1025_u32, 1050);
    assert_eq!(ask(get(2, SelectiveAccess::by_range(&range).ok())), everything);
    let mut entries = |entries| ask(get(2, SelectiveAccess::by_entry(&entries).ok()));
    assert_eq!(
        entries(EntryDescriptor::new(2, 3).with_columns(2, 2)),
        entries(EntryDescriptor::new(2, 3))
    );
}
