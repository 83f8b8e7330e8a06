#!/usr/bin/env python3
"""Print the bytes that gurux-dlms gives the structured attributes of the common classes.

serde_axdr/tests/suite/gurux.txt is this output, and cosem_attributes.rs beside it holds our types
to it. To check that it is still what Gurux writes:

    pip install -r requirements.txt
    ./attributes.py | diff - ../../../serde_axdr/tests/suite/gurux.txt
"""

import datetime
from collections.abc import Iterator
from types import SimpleNamespace
from typing import Any

import gurux_dlms as gx  # type: ignore[import-untyped]
from gurux_dlms import enums, objects
from gurux_dlms.objects.GXPushProtectionParameters import (  # type: ignore[import-untyped]
    GXPushProtectionParameters,
)

Attributes = Iterator[tuple[str, Any, int]]

SCRIPTS = "0.0.10.0.100.255"


def filled(target: Any, /, **fields: Any) -> Any:
    for name, value in fields.items():
        setattr(target, name, value)
    return target


def moment(kind: Any, month: int, day: int, hour: int, *skipped: str) -> Any:
    """A date or a time in 2024, with no deviation, weekday or status, nor the fields named."""
    value = kind(datetime.datetime(2024, month, day, hour, 30))
    for name in ("DEVITATION", "DAY_OF_WEEK", "STATUS", *skipped):
        value.skip |= getattr(enums.DateTimeSkips, name)
    return value


def associations() -> Attributes:
    register = objects.GXDLMSRegister("1.0.1.8.0.255", 0xFA00)
    for version in (0, 2):
        association = filled(objects.GXDLMSAssociationLogicalName(), version=version)
        association.objectList.append(register)
        yield f"object-list-{version}", association, 2
    short = objects.GXDLMSAssociationShortName()
    short.objectList.append(register)
    yield "short-name-list", short, 2


def calendars() -> Attributes:
    days = dict(monday=1, tuesday=2, wednesday=3, thursday=4, friday=5, saturday=6, sunday=7)
    start = moment(gx.GXDateTime, 4, 1, 0, "YEAR")
    action = objects.GXDLMSDayProfileAction(moment(gx.GXTime, 1, 1, 6), SCRIPTS, 2)
    calendar = filled(
        objects.GXDLMSActivityCalendar(),
        seasonProfileActive=[objects.GXDLMSSeasonProfile(b"S", start, b"W")],
        weekProfileTableActive=[filled(objects.GXDLMSWeekProfile(), name=b"W", **days)],
        dayProfileTableActive=[objects.GXDLMSDayProfile(1, [action])],
    )
    yield from (("seasons", calendar, 3), ("weeks", calendar, 4), ("days", calendar, 5))
    christmas = moment(gx.GXDate, 12, 25, 0, "YEAR")
    day = filled(objects.GXDLMSSpecialDay(), index=258, date=christmas, dayId=7)
    yield "special-days", filled(objects.GXDLMSSpecialDaysTable(), entries=[day]), 2


def scripts() -> Attributes:
    action = filled(
        objects.GXDLMSScriptAction(),
        type_=objects.enums.ScriptActionType.EXECUTE,
        target=objects.GXDLMSDisconnectControl("0.0.96.3.10.255"),
        index=1,
        parameterDataType=enums.DataType.INT8,
        parameter=0,
    )
    script = filled(objects.GXDLMSScript(), id=2, actions=[action])
    table = filled(objects.GXDLMSScriptTable(SCRIPTS), scripts=[script])
    yield "scripts", table, 2
    monthly = moment(gx.GXDateTime, 1, 1, 6, "YEAR", "MONTH")
    schedule = filled(
        objects.GXDLMSActionSchedule(),
        target=table,
        executedScriptSelector=2,
        executionTime=[monthly],
    )
    yield from (("executed-script", schedule, 2), ("execution-times", schedule, 4))


def pushes() -> Attributes:
    def buffer(kind: int, first: Any, last: Any) -> tuple[Any, Any]:
        item = objects.GXDLMSCaptureObject(2, 0)
        filled(item.restriction, type=kind, from_=first, to=last)
        item.columns = [(objects.GXDLMSClock(), objects.GXDLMSCaptureObject(2, 0))]
        return objects.GXDLMSProfileGeneric("1.0.99.1.0.255"), item

    first, last = moment(gx.GXDate, 6, 1, 0), moment(gx.GXDate, 6, 30, 0)
    buffers = [buffer(0, None, None), buffer(1, first, last), buffer(2, 1, 96)]
    for version in (0, 1, 2):
        push = filled(objects.GXDLMSPushSetup(), version=version, pushObjectList=buffers)
        yield f"push-objects-{version}", push, 2

    early, late = (moment(gx.GXDateTime, 6, 1, hour) for hour in (1, 5))
    protection = filled(
        GXPushProtectionParameters(),
        protectionType=2,
        transactionId=b"T",
        originatorSystemTitle=b"O",
        recipientSystemTitle=b"R",
        otherInformation=b"",
    )
    filled(push, service=objects.enums.ServiceType.HDLC, destination="meter:4059")
    filled(push, communicationWindow=[(early, late)], pushProtectionParameters=[protection])
    filled(push.repetitionDelay2, min=10, exponent=200, max=600)
    filled(push.confirmationParameters, startDate=early, interval=86400)
    yield from (("destination", push, 3), ("windows", push, 4), ("repetition-delay", push, 7))
    yield from (("protection", push, 10), ("confirmation", push, 12))


def encoded(target: Any, attribute: int) -> str:
    settings = gx.GXDLMSSettings(False, None)
    request = gx.ValueEventArgs(settings, target, attribute)
    request.server = SimpleNamespace(
        settings=settings,
        onGetAttributeAccess=lambda asked: (1, 6, 0)[asked.index - 1],
        onGetMethodAccess=lambda _: 2,
    )
    value = target.getValue(settings, request)
    return bytes(value.array() if isinstance(value, gx.GXByteBuffer) else value).hex()


def main() -> None:
    for group in (associations, calendars, scripts, pushes):
        for name, target, attribute in group():
            print(name, encoded(target, attribute))


if __name__ == "__main__":
    main()
