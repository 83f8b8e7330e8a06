//! A DLMS client: it associates over the TCP wrapper, reads a register and a load profile into
//! derived structs, and releases.
//!
//! ```sh
//! cargo run --example client -- HOST:PORT [PASSWORD]
//! ```

use std::error::Error;
use std::io::{Read, Write};
use std::net::TcpStream;
use std::time::Duration;

use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_axdr::Options;
use serde_axdr::cosem::{DateTime, EntryDescriptor, Obis, ScalerUnit};
use serde_axdr::dlms::borrowed::{self, GetBlockResult, GetResponse};
use serde_axdr::dlms::{
    Aarq, Apdu, ApplicationContext, AttributeDescriptor, Conformance, GetRequest, InitiateRequest,
    InvokeIdAndPriority, Release, ReleaseReason, SelectiveAccess,
};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const ENERGY: Obis = Obis::new(1, 0, 1, 8, 0, 255);
const LOAD_PROFILE: Obis = Obis::new(1, 0, 99, 1, 0, 255);

/// Servers bend the rules in well-known ways, most of all in association APDUs.
const OPTIONS: Options = Options::new().quirks(true);

/// A row of the load profile. The meter's `capture_objects` say which columns it has.
#[derive(Deserialize)]
struct Entry {
    time: DateTime,
    status: u8,
    energy: u64,
}

/// The TCP wrapper's header, which is plain A-XDR too: version, source, destination and length.
type Header = [u16; 4];

/// Sends an APDU from the public client (16) to the management logical device (1).
fn exchange(meter: &mut TcpStream, request: Apdu) -> Result<Vec<u8>> {
    let request = serde_axdr::to_vec(&request)?;
    let header: Header = [1, 16, 1, request.len().try_into()?];
    meter.write_all(&[serde_axdr::to_vec(&header)?, request].concat())?;

    let [1, 1, 16, length]: Header = serde_axdr::from_reader(&mut *meter)? else {
        return Err("the answer is not a wrapper frame for this client".into());
    };
    let mut response = vec![0; length.into()];
    meter.read_exact(&mut response)?;
    Ok(response)
}

/// Reads one attribute, which may come in blocks.
fn get<T: DeserializeOwned>(
    meter: &mut TcpStream,
    cosem_attribute_descriptor: AttributeDescriptor,
    access_selection: Option<SelectiveAccess>,
) -> Result<T> {
    let invoke_id_and_priority = InvokeIdAndPriority::new(1);
    let mut request =
        GetRequest::Normal { invoke_id_and_priority, cosem_attribute_descriptor, access_selection };
    let (mut joined, mut block_number) = (Vec::new(), 1);
    loop {
        let response = exchange(meter, Apdu::GetRequest(request))?;
        let block = match OPTIONS.decode(&response)? {
            borrowed::Apdu::GetResponse(GetResponse::Normal { result, .. }) => {
                return Ok(result.into_result()?.decode()?);
            }
            borrowed::Apdu::GetResponse(GetResponse::WithDatablock { result, .. }) => result,
            other => return Err(format!("unexpected answer: {other:?}").into()),
        };
        match block.result {
            GetBlockResult::RawData(part) if block.block_number == block_number => {
                joined.extend_from_slice(part.0)
            }
            other => {
                return Err(format!(
                    "expected block {block_number}, got {}: {other:?}",
                    block.block_number
                )
                .into());
            }
        }
        if block.last_block {
            return Ok(OPTIONS.decode_data(&joined)?);
        }
        request = GetRequest::Next { invoke_id_and_priority, block_number };
        block_number += 1;
    }
}

fn main() -> Result<()> {
    let mut arguments = std::env::args().skip(1);
    let meter =
        &mut TcpStream::connect(arguments.next().ok_or("usage: client HOST:PORT [PASSWORD]")?)?;
    meter.set_read_timeout(Some(Duration::from_secs(10)))?;

    let services = Conformance::GET
        | Conformance::SELECTIVE_ACCESS
        | Conformance::BLOCK_TRANSFER_WITH_GET_OR_READ;
    let mut aarq =
        Aarq::new(ApplicationContext::LOGICAL_NAME, InitiateRequest::new(services, 1024));
    if let Some(password) = arguments.next() {
        aarq = aarq.with_password(password.as_bytes());
    }
    match OPTIONS.decode(&exchange(meter, Apdu::Aarq(aarq.into()))?)? {
        Apdu::Aare(aare) if aare.is_accepted() => {}
        Apdu::Aare(aare) => {
            return Err(format!("refused: {:?}", aare.result_source_diagnostic).into());
        }
        other => return Err(format!("unexpected answer: {other:?}").into()),
    }

    let scale: ScalerUnit = get(meter, AttributeDescriptor::new(3, ENERGY, 3), None)?;
    let energy: u64 = get(meter, AttributeDescriptor::new(3, ENERGY, 2), None)?;
    println!("{ENERGY} {}", scale.scale(energy));

    let first_day = SelectiveAccess::by_entry(&EntryDescriptor::new(1, 96))?;
    let rows: Vec<Entry> =
        get(meter, AttributeDescriptor::new(7, LOAD_PROFILE, 2), Some(first_day))?;
    for Entry { time, status, energy } in rows {
        println!("{time} {status:02X} {}", scale.scale(energy));
    }

    let release = Release { reason: Some(ReleaseReason::NORMAL), ..Release::default() };
    match OPTIONS.decode(&exchange(meter, Apdu::Rlrq(release.into()))?)? {
        Apdu::Rlre(_) => Ok(()),
        other => Err(format!("unexpected answer: {other:?}").into()),
    }
}
