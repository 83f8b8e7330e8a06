#!/usr/bin/env python3
"""Measure `axdr-inspector decode` beside tshark, and how its time and memory grow with its input.

    cargo build --release -p axdr-inspector --no-default-features -p axdr-tests
    tests/peers/capture_speed.py target/release/axdr-inspector

Prints Markdown tables, and exits with 1 when a target is missed. It needs a Unix, and room in the
temporary directory for a capture of ten times --megabytes.
"""

import argparse
import os
import platform
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

TIMES_AS_FAST = 10
MEMORY_MIB = 64
# Ten times the input may take this many times as long; the excess over 10 allows for noise.
GROWTH = 12

Command = Sequence[str | Path]


@dataclass(frozen=True)
class Cost:
    """What one run of a command took."""

    seconds: float
    cpu_seconds: float
    peak_mib: float


@dataclass(frozen=True)
class Bench:
    """The programs, and where their inputs go."""

    program: Path
    generator: Path
    folder: Path
    runs: int

    def generate(self, kind: str, megabytes: float) -> Path:
        """Write an input, in place of the last one."""
        path = self.folder / "input"
        subprocess.run([self.generator, kind, path, str(megabytes)], check=True)
        return path

    def best(self, command: Command, status: int = 0) -> Cost:
        """The fastest of several runs, with the highest peak of memory in any."""
        costs = [run(command, status) for _ in range(self.runs)]
        fastest = min(costs, key=lambda cost: cost.seconds)
        return Cost(fastest.seconds, fastest.cpu_seconds, max(cost.peak_mib for cost in costs))

    def decode(self, path: Path, flag: str, status: int = 0) -> Cost:
        """The cost of decoding a file to one format."""
        return self.best([self.program, "decode", path, flag], status)


def run(command: Command, status: int) -> Cost:
    """Run a command with its output discarded. Any exit status above `status` is a failure.

    The kernel starts a child's peak from its parent's, so no figure is below this script's own.
    """
    with tempfile.TemporaryFile() as errors:
        start = time.perf_counter()
        child = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=errors)
        _, waited, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - start
        child.returncode = os.waitstatus_to_exitcode(waited)
        if not 0 <= child.returncode <= status:
            errors.seek(0)
            said = errors.read(2000).decode(errors="replace")
            sys.exit(f"{command[0]} ended with status {child.returncode}:\n{said}")
    per_mib = 2**20 if sys.platform == "darwin" else 2**10
    return Cost(seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / per_mib)


def row(*cells: str) -> None:
    """Print one row of a table."""
    print("| " + " | ".join(cells) + " |", flush=True)


def table(title: str, *columns: str) -> None:
    """Start a table."""
    print(f"\n{title}\n")
    row(*columns)
    row(*("---" for _ in columns))


def judge(met: bool, *cells: str) -> bool:
    """Print a row that ends in whether its target is met."""
    row(*cells, "met" if met else "MISSED")
    return met


def against_tshark(bench: Bench, capture: Path) -> list[bool]:
    """Time the summary and the table of one IEC 104 capture in both programs."""
    fields = ["-T", "fields", "-e", "iec60870_asdu.ioa", "-e", "iec60870_asdu.float"]
    title = f"IEC 104, {capture.stat().st_size / 1e6:.1f} MB"
    table(title, "Output", "Ours (CPU)", "tshark (CPU)", "Times as fast", f"{TIMES_AS_FAST} times")
    results = []
    for flag, arguments in (("--summary", []), ("--csv", fields)):
        ours = bench.decode(capture, flag)
        theirs = bench.best(["tshark", "-n", "-r", capture, *arguments])
        ratio = theirs.seconds / ours.seconds
        times = (f"{cost.seconds:.2f} s ({cost.cpu_seconds:.2f} s)" for cost in (ours, theirs))
        results.append(judge(ratio >= TIMES_AS_FAST, f"`{flag}`", *times, f"{ratio:.1f}"))
    return results


def at_two_sizes(bench: Bench, kind: str, small: float, flags: Sequence[str]) -> list[bool]:
    """Decode one kind of input at two sizes ten times apart."""
    status = 1 if kind == "noise" else 0
    costs = []
    for megabytes in (small, small * 10):
        path = bench.generate(kind, megabytes)
        costs.append([bench.decode(path, flag, status) for flag in flags])
    results = []
    for flag, first, second in zip(flags, *costs):
        growth = second.seconds / first.seconds
        results.append(
            judge(
                growth <= GROWTH and max(first.peak_mib, second.peak_mib) <= MEMORY_MIB,
                f"{kind}, `{flag}`",
                f"{small:g}, {small * 10:g}",
                f"{first.seconds:.2f}, {second.seconds:.2f}",
                f"{growth:.1f}",
                f"{first.peak_mib:.0f}, {second.peak_mib:.0f}",
            )
        )
    return results


def processor() -> str:
    """The processor's name, where the system gives it."""
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    names = (line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    return next(names, platform.machine())


def version(program: str | Path) -> str:
    """The first line that a program prints for --version."""
    done = subprocess.run([program, "--version"], capture_output=True, text=True, check=True)
    return done.stdout.splitlines()[0]


def arguments() -> argparse.Namespace:
    """The command line, checked."""
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("program", type=Path, help="a release build of axdr-inspector")
    parser.add_argument("--generator", type=Path, help="make-capture; by default beside the program")
    parser.add_argument("--pcap", type=Path, help="compare with tshark on this IEC 104 capture")
    parser.add_argument(
        "--megabytes",
        type=float,
        default=100,
        help="the size of the smaller IEC 104 capture and of the larger other inputs (100)",
    )
    parser.add_argument("--runs", type=int, default=3, help="take the best of this many runs (3)")
    args = parser.parse_args()
    args.generator = args.generator or args.program.with_name("make-capture")
    for path in (args.program, args.generator, args.pcap):
        if path and not path.is_file():
            parser.error(f"{path} is not a file; --help shows how to build the programs")
    if not shutil.which("tshark"):
        parser.error("tshark is not installed")
    if args.runs < 1 or args.megabytes <= 0:
        parser.error("--runs and --megabytes must be above 0")
    return args


def main() -> int:
    """Take every measurement, and give the exit status."""
    args = arguments()
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(args.program.resolve(), args.generator.resolve(), Path(folder), args.runs)
        print(f"{version(bench.program)}; {version('tshark')}")
        print(f"{processor()}, {os.cpu_count()} cores; best of {args.runs}")
        results = against_tshark(bench, args.pcap or bench.generate("104", args.megabytes))
        target = f"Linear, {MEMORY_MIB} MiB"
        table("Growth", "Input", "MB", "Seconds", "Growth in time", "Peak MiB", target)
        results += at_two_sizes(bench, "104", args.megabytes, ["--summary", "--csv"])
        for kind in ("dlms", "log", "noise"):
            results += at_two_sizes(bench, kind, args.megabytes / 10, ["--summary"])
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
