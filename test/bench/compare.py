#!/usr/bin/env python3
"""Usage: compare.py BUILD_DIRECTORY. Measures DotEnv beside its peers, and prints the ratios."""

import json
import os
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path

from first_load import judged, report_first_load, report_typed_load

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
SIZES = {"typical": 100, "large": 2_000, "huge": 20_000}
LAYERED = "a/b/c/app"  # seven roots, if the inputs are in a directory of /tmp
DEEP_SERVICE = "a/b/c/service"
NPM_DOTENV = "dotenv@18.0.10"
NODE = "nodejs=24.16"
PYTHON_PEER = """
import sys, time, dotenv
start, loads = time.perf_counter(), 0
while time.perf_counter() - start < 1:
    dotenv.dotenv_values(sys.argv[1], interpolate=False)
    loads += 1
print((time.perf_counter() - start) * 1e6 / loads)
"""
Command = Sequence[str | Path]


def output_of(command: Command, **variables: str) -> str:
    return subprocess.check_output(command, env=os.environ | variables, text=True)


def line_for(index: int) -> str:
    name = f"SERVICE_OPTION_{index}"
    if index % 10 == 9:
        return f'{name}="https://${{SERVICE_OPTION_{index - 1}}}/v1"\n'
    if index % 5 == 0:
        return f'\n# What the next five options of the service are for.\n{name}="a few words"\n'
    return f"{name}=host-{index}.example\n"


def write_inputs(directory: Path) -> None:
    shared = ROOT.parent / "shared/bench/workloads"
    if shared.exists():
        subprocess.check_call([sys.executable, shared, directory])
    else:
        print("The shared workloads are absent, so these are files of the same shape.")
        for name, keys in SIZES.items():
            (directory / f"{name}.env").write_text("".join(map(line_for, range(keys))))
    for parent, entries in (("sparse", 0), ("crowded", 100_000)):
        (directory / parent / "app").mkdir(parents=True)
        for index in range(entries):
            (directory / parent / f"entry-{index}").touch()
    (directory / LAYERED).mkdir(parents=True)
    shutil.copy(directory / "typical.env", directory / LAYERED / ".env")
    warning = "LAST=${NOT_DEFINED}\n"
    for name in SIZES:
        text = (directory / f"{name}.env").read_text()
        (directory / f"{name}-warning.env").write_text(text + warning)
    service = (HERE / "service.env").read_text()
    for name, text in {"service": service, DEEP_SERVICE: service,
                       "undefined": service + warning,
                       "misspelt": service.replace("LOG_FORMAT", "LOG_FROMAT")}.items():
        (directory / name).mkdir()
        (directory / name / ".env").write_text(text)
    os.sync()


def measure_ours(build: Path, inputs: Path) -> dict[str, float]:
    """The best microseconds by benchmark name."""
    options = ["format=json", "repetitions=10", "min_time=0.1", "enable_random_interleaving=true"]
    flags = [f"--benchmark_{option}" for option in options]
    rows = json.loads(output_of([build / "bin/dotenv_bench", *flags, inputs]))["benchmarks"]
    runs = [row for row in rows if row["run_type"] == "iteration"]
    runs.sort(key=lambda row: -float(row["real_time"]))
    return {row["run_name"]: row["real_time"] / 1000 for row in runs}


def find_node(work: Path) -> str | Path:
    """The version that the docs name if micromamba can install it, and else the system's."""
    if not shutil.which("micromamba"):
        return "node"
    if not (work / "node").exists():
        output_of(["micromamba", "create", "-qy", "-p", work / "node", "-c", "conda-forge", NODE])
    return work / "node/bin/node"


def measure_peers(work: Path, inputs: Path) -> dict[str, list[float]]:
    work.mkdir(exist_ok=True)
    output_of(["npm", "install", "--silent", "--prefix", work, NPM_DOTENV])
    output_of(["go", "build", "-o", work / "go-peer", HERE / "peer.go"],
              GO111MODULE="off", GOPATH="/usr/share/gocode")
    modules = work / "node_modules"
    node: Command = [find_node(work), HERE / "peer.js"]
    peers: dict[str, Command] = {
        "npm dotenv {fast: true}": [*node, "fast"],
        "Node util.parseEnv": [*node, "parseEnv"],
        "godotenv": [work / "go-peer"],
        "python-dotenv, no expansion": ["/usr/bin/python3", "-c", PYTHON_PEER],
    }
    if output_of([node[0], "-p", "typeof util.parseEnv"]) != "function\n":
        del peers["Node util.parseEnv"]
    files = [inputs / f"{size}.env" for size in SIZES]

    def best(command: Command) -> float:
        return min(float(output_of(command, NODE_PATH=str(modules))) for _ in range(2))

    return {name: [best([*command, file]) for file in files] for name, command in peers.items()}


def time_ratio(ours: Command, theirs: Command, runs: int) -> str:
    """The two take turns, so that a busy moment slows both."""
    samples: tuple[list[float], list[float]] = ([], [])
    for _ in range(runs):
        for command, times in zip((ours, theirs), samples):
            program = shutil.which(command[0]) or command[0]
            start = time.perf_counter()
            _, status = os.waitpid(os.posix_spawn(program, tuple(command), os.environ), 0)
            times.append(time.perf_counter() - start)
            if status != 0:
                raise RuntimeError(f"{command} failed")
    ratio = statistics.median(a / b for a, b in zip(*samples))
    return f"{ratio:.2f} (of about {statistics.median(samples[1]) * 1000:.0f} ms)"


def compile_ratio(directory: Path) -> str:
    ours, theirs = directory / "ours.cpp", directory / "theirs.cpp"
    ours.write_text("#include <dotenv/dotenv.hpp>\n")
    compiler: Command = ["c++", "-std=c++20", "-I", ROOT / "include"]
    headers = [Path(word) for word in output_of([*compiler, "-MM", ours]).split() if ".hpp" in word]
    needed = {name for h in headers for name in re.findall(r"#include (<.*>)\n", h.read_text())}
    # Some are included only where the standard library has them.
    theirs.write_text("".join(f"#if __has_include({name})\n#include {name}\n#endif\n"
                              for name in sorted(needed)))
    compiler = [*compiler, "-c", "-o", directory / "out.o"]
    return time_ratio([*compiler, ours], [*compiler, theirs], 9)


def print_row(label: str, figures: Sequence[float]) -> None:
    print(f"{label:34}" + "".join(f"{figure:12,.1f}" for figure in figures))


def report_reads(ours: dict[str, float]) -> None:
    def nanoseconds(name: str) -> list[float]:
        """Google Benchmark divides the time by the reads of all threads."""
        return [ours[f"read/{name}/threads:{threads}"] * 1000 * threads for threads in (1, 2)]

    print(f"\n{'nanoseconds per read':34}{'one thread':>12}{'each of two':>12}")
    for name, label, other, target in (("Current", "std::atomic<std::shared_ptr>", "shared", 1),
                                       ("Reader", "a bare atomic pointer", "bare", 3)):
        if f"read/{other}/threads:1" not in ours:
            print(f"This standard library lacks {label}.")
            continue
        print_row(name, nanoseconds(name))
        print_row(label, nanoseconds(other))
        ratios = [a / b for a, b in zip(nanoseconds(name), nanoseconds(other))]
        print("  the ratios:", ", ".join(judged(ratio, target) for ratio in ratios))


def report_findings(ours: dict[str, float]) -> None:
    print("\na warm load with one warning or notice / one without")
    pairs = [(f"warning/{size}", f"load/{size}") for size in SIZES]
    pairs += [(f"typed/{name}", "typed/plain") for name in ("undefined", "misspelt")]
    for found, plain in pairs:
        print(f"  {found}: {ours[found]:.1f} / {ours[plain]:.1f} =",
              judged(ours[found] / ours[plain], 1.5))


def report(build: Path, inputs: Path) -> None:
    report_typed_load(build / "bin", inputs / "service", inputs / DEEP_SERVICE)
    ours = measure_ours(build, inputs)
    report_reads(ours)
    report_findings(ours)
    report_first_load(build / "bin", inputs / "typical.env", inputs / LAYERED)
    peers = measure_peers(build / "peers", inputs)
    print(f"\n{'microseconds per warm load':34}" + "".join(f"{size:>12}" for size in SIZES))
    print_row("floor: read and split", [ours[f"floor/{size}"] for size in SIZES])
    loads = [ours[f"load/{size}"] for size in SIZES]
    print_row("DotEnv", loads)
    for name, figures in peers.items():
        print_row(name, figures)
    fastest = [min(column) for column in zip(*peers.values())]
    print_row("fastest peer / DotEnv", [peer / load for peer, load in zip(fastest, loads)])
    layered, floor = ours["load/layers"], ours["floor/layers"]
    print(f"warm LoadLayered / floor: {layered:.0f} / {floor:.0f} = {layered / floor:.2f}")
    print("\nnanoseconds per lookup")
    for name in ("snapshot", "unordered_map"):
        print_row(name, [ours[f"{name}/{size}"] * 1000 for size in SIZES])

    huge = inputs / "huge.env"
    peak = int(output_of([build / "bin/dotenv_growth", "--heap", huge]))
    print(f"\npeak heap / size of the huge file: {peak / huge.stat().st_size:.2f}")
    run: Command = [build / "bin/dotenvctl", "run", "-f", inputs / "typical.env", "--", "/bin/true"]
    print("dotenvctl run -f / env:", time_ratio(run, ["env", "/bin/true"], 1000))
    shutil.copy(inputs / "typical.env", inputs / "sparse/app/.env")
    os.chdir(inputs / "sparse/app")
    run = [build / "bin/dotenvctl", "run", "--", "/bin/true"]
    print("dotenvctl run with layers / env:", time_ratio(run, ["env", "/bin/true"], 1000))
    os.chdir(ROOT)
    added = (ours["layered/crowded"] - ours["layered/sparse"]) / 1000
    print(f"a parent with 100,000 entries adds: {added:.2f} ms")
    print("compiling dotenv.hpp / the headers that it needs:", compile_ratio(inputs))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        write_inputs(Path(scratch))
        report(Path(sys.argv[1]).resolve(), Path(scratch))
