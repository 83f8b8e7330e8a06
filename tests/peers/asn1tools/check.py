#!/usr/bin/env python3
"""Check the BER and unaligned PER of `axdr-inspector encode` against asn1tools.

Values of each type in cases.asn are generated from a seed, under each tag default. Each value
also goes to A-XDR and back through `decode`.

    pip install -r requirements.txt
    ./check.py ../../../target/debug/axdr-inspector
"""

import argparse
import copy
import datetime
import json
import random
import string
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import asn1tools  # type: ignore[import-untyped]

Spec = dict[str, Any]
Pair = tuple[Any, Any]
"""A value as our JSON, and as asn1tools takes it."""

# Where a length changes its form in BER or PER.
SHORT_EDGES = [0, 1, 7, 8, 9, 127, 128, 255, 256]
LONG_EDGES = [16383, 16384, 16385, 32768, 49152, 65535, 65536, 65537, 81920, 147461]
ALPHABETS = {
    "VisibleString": "".join(map(chr, range(0x20, 0x7F))),
    "IA5String": "".join(map(chr, range(0x80))),
    "PrintableString": string.ascii_letters + string.digits + " '()+,-./:=?",
    "NumericString": string.digits + " ",
    "UTF8String": "aé€𝄞\u202e\"\\",
}
CLASSES = ["UNIVERSAL", "APPLICATION", None, "PRIVATE"]


def bit_string(bits: str) -> Pair:
    padded = bits + "0" * (-len(bits) % 8)
    return bits, (int(padded or "0", 2).to_bytes(len(padded) // 8, "big"), len(bits))


@dataclass
class Generator:
    """Makes values from the parsed module."""

    module: Spec
    rng: random.Random

    def bounds(self, constraint: list[Any] | None, least: int, most: int) -> tuple[int, int]:
        def end(value: int | str) -> int:
            if isinstance(value, int):
                return value
            named = {"MIN": least, "MAX": most}
            return named[value] if value in named else int(self.module["values"][value]["value"])

        first = constraint[0] if constraint else ("MIN", "MAX")
        low, high = first if isinstance(first, tuple) else (first, first)
        return end(low), end(high)

    def size(self, spec: Spec, wanted: int | None) -> int:
        least, most = self.bounds(spec.get("size"), 0, 1 << 20)
        if wanted is None:
            wanted = self.rng.choice([self.rng.choice(SHORT_EDGES), self.rng.randint(0, 20)])
        return max(least, min(most, wanted))

    def integer(self, spec: Spec) -> int:
        least, most = self.bounds(spec.get("restricted-to"), -(1 << 1015), (1 << 1015) - 1)
        power = self.rng.choice([-1, 1]) << self.rng.choice([0, 7, 8, 15, 16, 63, 64, 127, 128])
        near = [least, most, self.rng.randint(least, most), power, power - 1]
        return self.rng.choice([number for number in near if least <= number <= most])

    def default(self, member: Spec) -> Pair:
        value = member["default"]
        if member["type"] == "OCTET STRING":
            return value[2:].lower(), bytes.fromhex(value[2:])
        if member["type"] == "BIT STRING" and isinstance(value, str):
            return bit_string(value[2:])
        if member["type"] == "BIT STRING":
            ones = [int(bit) for name, bit in member["named-bits"] if name in value]
            return bit_string("".join("01"[bit in ones] for bit in range(max(ones) + 1)))
        return value, value

    def sequence(self, spec: Spec, depth: int) -> Pair:
        ours, theirs = {}, {}
        for member in filter(None, spec["members"]):
            name = member["name"]
            if "default" in member and self.rng.random() < 0.4:
                ours[name], theirs[name] = self.default(member)
            elif not member.get("optional") or (depth < 8 and self.rng.random() < 0.6):
                ours[name], theirs[name] = self.value(member, depth + 1)
        return ours, theirs

    def value(self, spec: Spec, depth: int = 0, size: int | None = None) -> Pair:
        rng, kind = self.rng, spec["type"]
        same: Any
        match kind:
            case "NULL":
                same = None
            case "BOOLEAN":
                same = rng.random() < 0.5
            case "INTEGER":
                same = self.integer(spec)
            case "ENUMERATED":
                same = rng.choice([item[0] for item in spec["values"] if item])
            case "OBJECT IDENTIFIER":
                same = f"{rng.randint(0, 2)}.{rng.randint(0, 39)}.756.{rng.getrandbits(40)}"
            case _ if kind in ALPHABETS:
                same = "".join(rng.choices(ALPHABETS[kind], k=self.size(spec, size)))
            case "GeneralizedTime":
                # We send the text as it is. asn1tools rewrites all but UTC with seconds.
                text = f"20240229{rng.randrange(24):02}05{rng.randint(1, 59):02}Z"
                return text, datetime.datetime.strptime(text, "%Y%m%d%H%M%S%z")
            case "BIT STRING":
                weights = [rng.choice([1, 9]), 1]
                return bit_string("".join(rng.choices("01", weights, k=self.size(spec, size))))
            case "OCTET STRING":
                octets = rng.randbytes(self.size(spec, size))
                return octets.hex(), octets
            case "SEQUENCE":
                return self.sequence(spec, depth)
            case "SEQUENCE OF":
                items = [self.value(spec["element"], depth + 1) for _ in range(self.size(spec, size))]
                return [ours for ours, _ in items], [theirs for _, theirs in items]
            case "CHOICE":
                members = list(filter(None, spec["members"]))
                member = rng.choice(members) if depth < 8 else members[0]
                ours, theirs = self.value(member, depth + 1)
                return {member["name"]: ours}, (member["name"], theirs)
            case _:
                return self.value(self.module["types"][kind], depth, size)
        return same, same


def run(program: Path, arguments: list[str], lines: list[str]) -> list[str]:
    done = subprocess.run(
        [str(program), *arguments],
        input="".join(f"{line}\n" for line in lines),
        capture_output=True,
        encoding="utf-8",
        check=False,
    )
    if done.returncode != 0:
        sys.exit(f"{' '.join(arguments)}: exit status {done.returncode}\n{done.stderr[:2000]}")
    return done.stdout.split("\n")[:-1]


def check(program: Path, path: Path, seed: int, count: int) -> tuple[int, int]:
    """Returns how many encodings agree, and how many differ."""
    parsed = asn1tools.parse_files(str(path))
    module = parsed["Cases"]
    module["types"]["Shuffled"]["members"].sort(
        key=lambda member: (CLASSES.index(member["tag"].get("class")), member["tag"]["number"])
    )
    peers = {rules: asn1tools.compile_dict(copy.deepcopy(parsed), rules) for rules in ("ber", "uper")}
    generator = Generator(module, random.Random(seed))
    passed = failed = 0
    for name, spec in module["types"].items():
        sizes: list[int | None] = [None] * count
        if "STRING" in spec["type"] or spec["type"] in ("VisibleString", "SEQUENCE OF"):
            sizes += LONG_EDGES
        values = [generator.value(spec, size=size) for size in sizes]
        lines = [json.dumps(ours) for ours, _ in values]
        of_type = ["--schema", str(path), "--type", name]

        axdr = run(program, ["encode", *of_type], lines)
        records = run(program, ["decode", "-", "--json", *of_type], axdr)
        again = [json.dumps(json.loads(record)["value"]) for record in records]
        results = {"axdr": (run(program, ["encode", *of_type], again), axdr)}
        for rules, peer in peers.items():
            wanted = [peer.encode(name, theirs).hex() for _, theirs in values]
            results[rules] = (run(program, ["encode", *of_type, "--to", rules], lines), wanted)

        for rules, (got, wanted) in results.items():
            wrong = [row for row in zip(lines, got, wanted, strict=True) if row[1] != row[2]]
            passed, failed = passed + len(lines) - len(wrong), failed + len(wrong)
            for line, ours, theirs in wrong[:2]:
                print(f"{path.stem} {name} {rules}: {line[:200]}")
                print(f"  ours   {ours[:120]}\n  wanted {theirs[:120]}")
    return passed, failed


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("program", type=Path, help="the path of axdr-inspector")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--count", type=int, default=50, help="values of each type")
    arguments = parser.parse_args()

    text = Path(__file__).with_name("cases.asn").read_text(encoding="utf-8")
    passed = failed = 0
    with tempfile.TemporaryDirectory() as folder:
        for offset, tags in enumerate(["EXPLICIT", "IMPLICIT", "AUTOMATIC"]):
            path = Path(folder, f"{tags}.asn")
            path.write_text(text.replace("DEFINITIONS", f"DEFINITIONS {tags} TAGS"), encoding="utf-8")
            agree, differ = check(arguments.program, path, arguments.seed + offset, arguments.count)
            passed, failed = passed + agree, failed + differ
    print(f"{passed} passed, {failed} failed")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
