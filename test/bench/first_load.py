"""What a new process pays for its first load, beside a floor that only reads the same files."""

import json
import os
import statistics
import subprocess
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

RUNS = 301


class Run(NamedTuple):
    microseconds: float
    faults: float
    process_microseconds: float
    process_faults: float


def judged(ratio: float, target: float) -> str:
    return f"{ratio:.2f} ({'within' if ratio <= target else 'MISSES'} the target of {target})"


def run_once(command: list[str]) -> Run:
    with tempfile.TemporaryFile() as output:
        redirect = [(os.POSIX_SPAWN_DUP2, output.fileno(), 1)]
        start = time.perf_counter()
        child = os.posix_spawn(command[0], command, os.environ, file_actions=redirect)
        _, status, usage = os.wait4(child, 0)
        elapsed = time.perf_counter() - start
        if status != 0:
            raise RuntimeError(f"{command[0]} failed")
        output.seek(0)
        microseconds, faults = map(float, output.read().split())
    return Run(microseconds, faults, elapsed * 1e6, usage.ru_minflt + usage.ru_majflt)


def count_system_calls(command: list[str]) -> tuple[int, int]:
    """Those of the load, which lies between the last two `getrusage`, and those of the process."""
    log = subprocess.run(["strace", "-qq", *command], capture_output=True, text=True, check=True)
    calls = [line.partition("(")[0] for line in log.stderr.splitlines()]
    start, end = [place for place, name in enumerate(calls) if name == "getrusage"][-2:]
    return sum(name != "clock_gettime" for name in calls[start + 1:end]), len(calls)


def compare(title: str, floor: list[str], ours: list[str], target: float) -> None:
    """The two take turns, so that a busy moment slows both."""
    pairs = [(run_once(floor), run_once(ours)) for _ in range(RUNS)]
    print(f"{title:26}" + "  microseconds   page faults  system calls" * 2)
    for name, command, runs in zip(("floor", "DotEnv"), (floor, ours), zip(*pairs)):
        median = Run(*(statistics.median(map(float, column)) for column in zip(*runs)))
        calls, process_calls = count_system_calls(command)
        figures = (median.microseconds, median.faults, calls,
                   median.process_microseconds, median.process_faults, process_calls)
        print(f"  {name:24}" + "".join(f"{figure:14,.0f}" for figure in figures))
    load = statistics.median(b.microseconds / a.microseconds for a, b in pairs)
    process = statistics.median(b.process_microseconds / a.process_microseconds for a, b in pairs)
    print(f"  {'DotEnv / floor':33} {judged(load, target):41} {process:.2f}")


def stripped_size(program: Path) -> int:
    with tempfile.TemporaryDirectory() as scratch:
        subprocess.check_call(["strip", "-o", f"{scratch}/stripped", program])
        return os.path.getsize(f"{scratch}/stripped")


def report_first_load(programs: Path, file: Path, directory: Path) -> None:
    trace = subprocess.check_output(
        [programs / "dotenvctl", "trace", "--format", "json", "--dir", directory])
    layers = [each["path"] for each in json.loads(trace)["trace"] if each["kind"] == "considered"]
    roots = len({Path(layer).parent for layer in layers})
    floor = str(programs / "dotenv_first_floor")
    one_file = programs / "dotenv_first_file"
    print(f"{f'medians of {RUNS} processes':28}{'the first load':42}the whole process")
    compare("one file", [floor, str(file)], [str(one_file), str(file)], 2.5)
    compare(f"layers in {roots} roots", [floor, *layers],
            [str(programs / "dotenv_first_layered"), str(directory)], 3)
    size = stripped_size(one_file)
    print(f"a program that loads a file, stripped / 650 KB: {size:,} bytes =",
          judged(size / 650_000, 1))
