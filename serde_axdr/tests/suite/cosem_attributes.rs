//! The structured attributes, against the bytes that Gurux gives the same values.

use std::fmt::Debug;

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_axdr::cosem::attribute::*;
use serde_axdr::cosem::{CaptureObject, Obis};
use serde_axdr::data::Enum;
use serde_axdr::{Data, OctetString};

use crate::support::*;

const ENERGY: Obis = Obis::new(1, 0, 1, 8, 0, 255);
const SCRIPTS: Obis = Obis::new(0, 0, 10, 0, 100, 255);

/// Checks a value against the line of that name in the output of tests/peers/gurux/attributes.py.
#[track_caller]
fn as_gurux<T: Serialize + DeserializeOwned + PartialEq + Debug>(name: &str, value: T) {
    let mut lines = include_str!("gurux.txt").lines().filter_map(|line| line.split_once(' '));
    let json = serde_json::to_string(&value).expect("to JSON");
    assert_eq!(serde_json::from_str::<T>(&json).expect("from JSON"), value);
    data_both_ways(value, lines.find(|(known, _)| *known == name).expect("a line").1);
}

fn text(text: &str) -> OctetString {
    OctetString(text.into())
}

#[track_caller]
fn at<T: std::str::FromStr<Err: Debug>>(text: &str) -> T {
    text.parse().expect("a date or a time")
}

fn attribute(attribute_id: i8, mode: u8) -> AttributeAccess {
    AttributeAccess { attribute_id, access_mode: Enum(mode), access_selectors: None }
}

#[test]
fn object_lists() {
    for (name, access_mode) in [
        ("object-list-0", MethodAccessMode::Boolean(true)),
        ("object-list-2", MethodAccessMode::Enum(2)),
    ] {
        let access_rights = AccessRights {
            attribute_access: vec![attribute(1, 1), attribute(2, 6), attribute(3, 0)],
            method_access: vec![MethodAccess { method_id: 1, access_mode }],
        };
        as_gurux(
            name,
            vec![ObjectListElement {
                class_id: 3,
                version: 0,
                logical_name: ENERGY,
                access_rights,
            }],
        );
    }
    let register =
        ShortNameListElement { base_name: -1536, class_id: 3, version: 0, logical_name: ENERGY };
    as_gurux("short-name-list", vec![register]);
    let buffer = AttributeAccess { access_selectors: Some(vec![1, 2]), ..attribute(2, 1) };
    data_both_ways(buffer, "02 03  0F 02  16 01  01 02 0F 01 0F 02");
}

#[test]
fn an_access_mode_means_what_its_version_says() {
    let bits =
        |permissions: Option<Permissions>| permissions.map_or(-1, |known| i16::from(known.bits()));
    let attributes = |version| {
        [0, 1, 2, 3, 4, 5, 6, 7, 0x6D].map(|mode| bits(attribute(2, mode).permissions(version)))
    };
    assert_eq!(attributes(0), [0, 1, 2, 3, -1, -1, -1, -1, -1]);
    assert_eq!(attributes(2), [0, 1, 2, 3, 5, 6, 7, -1, -1]);
    assert_eq!(attributes(3), [0, 1, 2, 3, 4, 5, 6, 7, 0x6D]);
    assert_eq!(attributes(4), [-1; 9]);

    let method = |access_mode, version| {
        bits(MethodAccess { method_id: 1, access_mode }.permissions(version))
    };
    assert_eq!([false, true].map(|allowed| method(MethodAccessMode::Boolean(allowed), 0)), [0, 1]);
    assert_eq!([0, 1, 2, 3].map(|mode| method(MethodAccessMode::Enum(mode), 1)), [0, 1, 5, -1]);
    assert_eq!(method(MethodAccessMode::Enum(0x0D), 3), 0x0D);
}

#[test]
fn calendars() {
    let season_start = at("XXXX-04-01T00:30");
    as_gurux(
        "seasons",
        vec![Season { season_profile_name: text("S"), season_start, week_name: text("W") }],
    );
    let [monday, tuesday, wednesday, thursday, friday, saturday, sunday] = [1, 2, 3, 4, 5, 6, 7];
    let week_profile_name = text("W");
    as_gurux(
        "weeks",
        vec![WeekProfile {
            week_profile_name,
            monday,
            tuesday,
            wednesday,
            thursday,
            friday,
            saturday,
            sunday,
        }],
    );
    let action = DayProfileAction {
        start_time: at("06:30"),
        script_logical_name: SCRIPTS,
        script_selector: 2,
    };
    as_gurux("days", vec![DayProfile { day_id: 1, day_schedule: vec![action] }]);
    as_gurux(
        "special-days",
        vec![SpecialDay { index: 258, specialday_date: at("XXXX-12-25"), day_id: 7 }],
    );
}

#[test]
fn scripts() {
    let disconnect = ScriptAction {
        service_id: ScriptService::EXECUTE_METHOD,
        class_id: 70,
        logical_name: Obis::new(0, 0, 96, 3, 10, 255),
        index: 1,
        parameter: Data::Integer(0),
    };
    as_gurux("scripts", vec![Script { script_identifier: 2, actions: vec![disconnect] }]);
    as_gurux(
        "executed-script",
        ExecutedScript { script_logical_name: SCRIPTS, script_selector: 2 },
    );
    as_gurux("execution-times", vec![ExecutionTime { time: at("06:30"), date: at("XXXX-XX-01") }]);
}

#[test]
fn push_objects() {
    use RestrictionLimit::{Date, Entry, ShortEntry};
    let buffer = CaptureObject::new(7, Obis::new(1, 0, 99, 1, 0, 255), 2);
    let CaptureObject { class_id, logical_name, attribute_index, data_index } = buffer;
    let day = |text| Date(at::<serde_axdr::cosem::Date>(text).without_weekday());
    let restrictions = [
        (RestrictionType::NONE, None),
        (RestrictionType::BY_DATE, Some((day("2024-06-01"), day("2024-06-30")))),
        (RestrictionType::BY_ENTRY, Some((ShortEntry(1), ShortEntry(96)))),
    ]
    .map(|(restriction_type, restriction_value)| Restriction {
        restriction_type,
        restriction_value,
    });

    as_gurux("push-objects-0", vec![buffer; 3]);
    let object = |restriction| PushObject {
        class_id,
        logical_name,
        attribute_index,
        data_index,
        restriction,
    };
    as_gurux("push-objects-1", restrictions.clone().map(object).to_vec());
    let object = |restriction| {
        let columns = vec![CaptureObject::CLOCK];
        PushObjectWithColumns {
            class_id,
            logical_name,
            attribute_index,
            data_index,
            restriction,
            columns,
        }
    };
    as_gurux("push-objects-2", restrictions.map(object).to_vec());
    data_both_ways((Entry(1), Entry(96)), "02 02 06 00000001 06 00000060");
}

#[test]
fn the_rest_of_push_setup() {
    let (transport_service, message) = (TransportService::HDLC, MessageType::A_XDR);
    as_gurux(
        "destination",
        SendDestinationAndMethod { transport_service, destination: text("meter:4059"), message },
    );
    let [start_time, end_time] = ["2024-06-01T01:30", "2024-06-01T05:30"]
        .map(|text| at::<serde_axdr::cosem::DateTime>(text).without_weekday());
    as_gurux("windows", vec![CommunicationWindow { start_time, end_time }]);
    as_gurux(
        "repetition-delay",
        RepetitionDelay {
            repetition_delay_min: 10,
            repetition_delay_exponent: 200,
            repetition_delay_max: 600,
        },
    );
    let protection_options = ProtectionOptions {
        transaction_id: text("T"),
        originator_system_title: text("O"),
        recipient_system_title: text("R"),
        other_information: text(""),
        key_info: (Enum(0), Data::Structure(vec![Data::Enum(0)])),
    };
    let protection_type = ProtectionType::AUTHENTICATION_AND_ENCRYPTION;
    as_gurux("protection", vec![ProtectionParameters { protection_type, protection_options }]);
    as_gurux(
        "confirmation",
        ConfirmationParameters {
            confirmation_start_date: start_time,
            confirmation_interval: 86_400,
        },
    );
}
