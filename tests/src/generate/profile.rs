//! A client that reads one day of a meter's load profile over TCP.

use std::io::Write;

use serde::Serialize;
use serde_axdr::cosem::{CaptureObject, DateTime, Obis, RangeDescriptor, ScalerUnit, Unit};
use serde_axdr::dlms::*;
use serde_axdr::{Data, OctetString, data, to_vec};

use super::house::{EXPORTED, House, IMPORTED, VOLTAGES};
use super::tcp::{Connection, Container, Side};
use super::{Result, frames, start};

const PUBLIC_CLIENT: u16 = 16;
const MANAGEMENT_DEVICE: u16 = 1;
const PROFILE: Obis = Obis::new(1, 0, 99, 1, 0, 255);
const PDU_OCTETS: u16 = 1024;
const BLOCK_OCTETS: usize = 1000;

#[derive(Serialize)]
struct Row {
    clock: DateTime,
    status: u8,
    imported: u32,
    exported: u32,
    voltage: u16,
}

pub(super) fn sample(out: &mut dyn Write) -> Result {
    let mut house = House::new(start(0)?);
    let mut rows = Vec::new();
    for _ in 0..96 {
        house.run(15);
        let House { imported, exported, voltages: [voltage, ..], .. } = house;
        rows.push(Row { clock: house.clock()?, status: 0, imported, exported, voltage });
    }
    house.run(7);

    let tcp = Connection::open(out, Container::Pcapng, 4059, house.now.timestamp())?;
    let mut client = Client { tcp, invoke_id: 0 };
    client.associate()?;
    client.get(
        AttributeDescriptor::new(8, CaptureObject::CLOCK.logical_name, 2),
        None,
        &house.clock()?,
    )?;

    let registers = [
        (IMPORTED, 0, Unit::WATT_HOUR),
        (EXPORTED, 0, Unit::WATT_HOUR),
        (VOLTAGES[0], -1, Unit::VOLT),
    ];
    let status = CaptureObject::new(1, Obis::new(0, 0, 96, 10, 1, 255), 2);
    let mut columns = vec![CaptureObject::CLOCK, status];
    columns.extend(registers.map(|(name, ..)| CaptureObject::new(3, name, 2)));
    client.get(AttributeDescriptor::new(7, PROFILE, 3), None, &columns)?;
    client.get(AttributeDescriptor::new(7, PROFILE, 4), None, &900_u32)?;
    for (name, scaler, unit) in registers {
        client.get(AttributeDescriptor::new(3, name, 3), None, &ScalerUnit { scaler, unit })?;
    }

    let day = RangeDescriptor::by_time(rows[0].clock, rows[rows.len() - 1].clock);
    client.get(
        AttributeDescriptor::new(7, PROFILE, 2),
        Some(SelectiveAccess::by_range(&day)?),
        &rows,
    )?;
    let release = Box::new(Release { reason: Some(ReleaseReason::NORMAL), ..Release::default() });
    client.exchange(Apdu::Rlrq(release.clone()), Apdu::Rlre(release))?;
    Ok(client.tcp.close()?)
}

struct Client<'a> {
    tcp: Connection<'a>,
    invoke_id: u8,
}

impl Client<'_> {
    fn associate(&mut self) -> Result {
        let context = ApplicationContext::LOGICAL_NAME;
        let conformance = Conformance::GET
            | Conformance::SELECTIVE_ACCESS
            | Conformance::BLOCK_TRANSFER_WITH_GET_OR_READ;
        let aarq = Aarq::new(context, InitiateRequest::new(conformance, PDU_OCTETS));
        let aare = Aare {
            application_context_name: Some(context.into()),
            result: Some(AssociationResult::ACCEPTED),
            result_source_diagnostic: Some(Diagnostic::User(UserDiagnostic::NULL)),
            user_information: Some(Box::new(Apdu::InitiateResponse(InitiateResponse {
                negotiated_quality_of_service: None,
                negotiated_dlms_version_number: 6,
                negotiated_conformance: conformance,
                server_max_receive_pdu_size: PDU_OCTETS,
                vaa_name: 7,
            }))),
            ..Aare::default()
        };
        self.exchange(Apdu::Aarq(aarq.into()), Apdu::Aare(aare.into()))
    }

    /// Asks for an attribute, and is given this value, in blocks if it is long.
    fn get(
        &mut self,
        cosem_attribute_descriptor: AttributeDescriptor,
        access_selection: Option<SelectiveAccess>,
        value: &impl Serialize,
    ) -> Result {
        self.invoke_id += 1;
        let invoke_id_and_priority = InvokeIdAndPriority::new(self.invoke_id);
        let mut request = GetRequest::Normal {
            invoke_id_and_priority,
            cosem_attribute_descriptor,
            access_selection,
        };

        let octets = data::to_vec(value)?;
        if octets.len() <= BLOCK_OCTETS {
            let result = GetDataResult::Data(Data::from_value(value)?);
            let response = GetResponse::Normal { invoke_id_and_priority, result };
            return self.exchange(Apdu::GetRequest(request), Apdu::GetResponse(response));
        }
        for (block_number, block) in (1..).zip(octets.chunks(BLOCK_OCTETS)) {
            let result = GetDataBlock {
                last_block: block_number as usize * BLOCK_OCTETS >= octets.len(),
                block_number,
                result: GetBlockResult::RawData(OctetString(block.into())),
            };
            let response = GetResponse::WithDatablock { invoke_id_and_priority, result };
            self.exchange(Apdu::GetRequest(request), Apdu::GetResponse(response))?;
            request = GetRequest::Next { invoke_id_and_priority, block_number };
        }
        Ok(())
    }

    fn exchange(&mut self, request: Apdu, response: Apdu) -> Result {
        let request = frames::wrapper(PUBLIC_CLIENT, MANAGEMENT_DEVICE, &to_vec(&request)?);
        let response = frames::wrapper(MANAGEMENT_DEVICE, PUBLIC_CLIENT, &to_vec(&response)?);
        self.tcp.send(Side::Client, &request)?;
        self.tcp.wait(60 + response.len() as i64 / 2);
        Ok(self.tcp.send(Side::Server, &response)?)
    }
}
