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


def compare(title: str, commands: dict[str, list[str]]) -> dict[str, list[Run]]:
    """They take turns, so that a busy moment slows all."""
    turns = [[run_once(command) for command in commands.values()] for _ in range(RUNS)]
    runs = {name: [turn[index] for turn in turns] for index, name in enumerate(commands)}
    print(f"\n{title:30}" + "  microseconds   page faults  system calls" * 2)
    for name, command in commands.items():
        median = Run(*(statistics.median(map(float, column)) for column in zip(*runs[name])))
        calls, process_calls = count_system_calls(command)
        figures = (median.microseconds, median.faults, calls,
                   median.process_microseconds, median.process_faults, process_calls)
        print(f"  {name:28}" + "".join(f"{figure:14,.0f}" for figure in figures))
    return runs


def print_ratio(runs: dict[str, list[Run]], ours: str, other: str,
                target: float | None = None) -> None:
    pairs = list(zip(runs[ours], runs[other]))
    load = statistics.median(a.microseconds / b.microseconds for a, b in pairs)
    process = statistics.median(a.process_microseconds / b.process_microseconds for a, b in pairs)
    print(f"  {ours} / {other}: {judged(load, target) if target else f'{load:.2f}'};",
          f"the whole process {process:.2f}")


def stripped_size(program: Path) -> int:
    with tempfile.TemporaryDirectory() as scratch:
        subprocess.check_call(["strip", "-o", f"{scratch}/stripped", program])
        return os.path.getsize(f"{scratch}/stripped")


def report_typed_load(programs: Path, service: Path, deep: Path) -> None:
    """Both directories have the service's file, and the second has parents to search."""
    first = f"{programs}/dotenv_first_"
    peers = {"Boost.Program_options": [first + "program_options", f"{service}/.env"],
             "CLI11": [first + "cli11", f"{service}/.env"]}
    print(f"{f'medians of {RUNS} processes':32}{'the first load':42}the whole process")
    runs = compare("30 typed settings", {
        "Load<Config>": [first + "typed", str(service), "0"],
        "the same, in six roots": [first + "typed", str(deep), "5"],
        "LoadLayered": [first + "layered", str(service), "0"], **peers})
    faster = min(peers, key=lambda name: statistics.median(run.microseconds for run in runs[name]))
    for name in peers:
        print_ratio(runs, "Load<Config>", name, 0.75 if name == faster else None)
    print_ratio(runs, "Load<Config>", "LoadLayered", 1.3)


def report_first_load(programs: Path, file: Path, directory: Path) -> None:
    trace = subprocess.check_output(
        [programs / "dotenvctl", "trace", "--format", "json", "--dir", directory])
    layers = [each["path"] for each in json.loads(trace)["trace"] if each["kind"] == "considered"]
    roots = len({Path(layer).parent for layer in layers})
    first = f"{programs}/dotenv_first_"
    runs = compare("100 keys, untyped", {
        "one file's floor": [first + "floor", str(file)],
        "LoadFiles": [first + "file", str(file)],
        f"the floor of {roots} roots": [first + "floor", *layers],
        "LoadLayered": [first + "layered", str(directory), str(roots)]})
    print_ratio(runs, "LoadFiles", "one file's floor")
    print_ratio(runs, "LoadLayered", f"the floor of {roots} roots")
    print(f"a program that loads a file, stripped: {stripped_size(Path(first + 'file')):,} bytes")
