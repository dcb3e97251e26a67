#!/usr/bin/env python3
"""Usage: growth.py DOTENVCTL [WORD]. How each verb's time and memory grow with ten times the input.

With a word, only the rows that have it. It fails if a ratio is over the limit.
"""

import json
import os
import shlex
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path

KEYS = 20_000
ENCRYPTED_KEYS = 1_000
LIMIT = 15
SERVICES = 200
PAIRS = 5


def numbered(pattern: str, count: int) -> str:
    """The pattern many times, with # as the line's number and ^ as the next one."""
    return "".join(pattern.replace("#", str(i)).replace("^", str(i + 1)) for i in range(count))


CONFIGURATIONS: dict[str, Callable[[int], str]] = {
    "plain keys": lambda n: numbered("K#=value-#\n", n),
    "secrets": lambda n: numbered("K#_PASSWORD=hunter-#-2\nK#=a:${K#_PASSWORD}\n", n // 2),
    "a chain": lambda n: "K0=x\n" + numbered("K^=${K#}\n", n),
    "one value's users": lambda n: f"E=\nV={'${E}' * n}\n" + numbered("K#=${V}\n", n),
    "one key": lambda n: numbered("K1=value-#\n", n),
}

# Each is a name, the arguments, and the exit statuses that mean it did its work.
FINE = (0,)
FINDS = (0, 1)
VERBS: list[tuple[str, str, tuple[int, ...]]] = [
    ("print", "print -f .env --format json", FINE),
    ("get", "get -f .env K1", FINE),
    ("run", "run -f .env -- true", FINE),
    ("run --redact", "run -f .env --redact -- cat .env", FINE),
    ("github-env", "github-env -f .env", FINE),
    ("trace", "trace -f .env", FINE),
    ("check", "check -f .env", FINDS),
    ("check --schema", "check -f .env --schema example --format sarif", FINDS),
    ("check --all", "check --all --fail-on-notice", FINE),
    ("explain", "explain -f .env", FINE),
    ("explain KEY", "explain -f .env K1", FINE),
    ("explain --schema", "explain -f .env --schema example", FINE),
    ("diff", "diff -f .env --to-file example", FINDS),
    ("set", "set -f .env K1 other", FINE),
    ("unset", "unset -f .env K1", FINE),
    ("encrypt", "encrypt -f .env", FINE),
    ("decrypt", "decrypt -f .env", FINE),
    ("sync", "sync -f .env --schema example", FINDS),
    ("compare", "compare -f .env", FINDS),
    ("convert", "convert -f .env --to compose", FINE),
    ("resolve --schema", "resolve -f .env config.json --schema types.json", FINE),
    ("resolve --emit js", "resolve config.json --schema types.json --emit js", FINE),
    ("punktum", "punktum --file .env --print-env", FINE),
]


def lay_out(directory: Path, tool: Path, verb: str, text: str, keys: int) -> dict[Path, bytes]:
    """Returns the files, for a verb that changes them."""
    directory.mkdir()
    (directory / ".env").write_text(text)
    (directory / "example").write_text("".join(f"# @sensitive\nK{2 * i}=\n" for i in range(keys)))
    fields = [f"f{i}" for i in range(keys)]
    (directory / "config.json").write_text(json.dumps(dict.fromkeys(fields, "($K1 || none)")))
    types = {"properties": dict.fromkeys(fields, {"type": "string"})}
    (directory / "types.json").write_text(json.dumps(types))
    (directory / "exported").touch()
    if verb == "decrypt":
        subprocess.run([tool, "encrypt", "-f", ".env"], cwd=directory, check=True,
                       capture_output=True)
    return {path: path.read_bytes() for path in directory.iterdir()}


def lay_out_services(directory: Path, count: int) -> dict[Path, bytes]:
    """A repository of services, each with an example and three profiles."""
    subprocess.run(["git", "init", "-q", directory], check=True)
    for name in ("", *(f"services/s{i}" for i in range(count))):
        (directory / name).mkdir(parents=True, exist_ok=True)
        for suffix in ("", ".example", ".development", ".staging", ".production"):
            (directory / name / f".env{suffix}").write_text(
                numbered("K#=value-#\n" if name else "SHARED#=value-#\n", 20))
    # No verb changes them, so they need no content to be put back.
    return dict.fromkeys(directory.iterdir(), b"")


def measure(command: list[str], statuses: tuple[int, ...],
            files: dict[Path, bytes]) -> tuple[float, float]:
    """Seconds and peak kilobytes. GNU time starts it, so that Python's own size does not count."""
    directory = next(iter(files)).parent
    for path in set(directory.iterdir()) - files.keys():
        path.unlink()
    for path, content in files.items():
        if content and path.read_bytes() != content:
            path.write_bytes(content)
    start = time.perf_counter()
    done = subprocess.run(["time", "-f", "%M", "-o", "peak", *command], cwd=directory,
                          env=os.environ | {"GITHUB_ENV": "exported"}, stdout=subprocess.DEVNULL,
                          stderr=subprocess.PIPE, text=True, check=False)
    seconds = time.perf_counter() - start
    if done.returncode not in statuses:
        raise RuntimeError(f"{shlex.join(command)} failed: {done.stderr[:500]}")
    return seconds, float((directory / "peak").read_text().split()[-1])


def growth(command: list[str], statuses: tuple[int, ...], size: int,
           make_files: Callable[[Path, int], dict[Path, bytes]]) -> tuple[float, float, float]:
    """The median ratios of time and memory, and the larger input's seconds."""
    with tempfile.TemporaryDirectory() as scratch:
        sizes = [make_files(Path(scratch, str(n)), n) for n in (size // 10, size)]
        pairs = [[measure(command, statuses, files) for files in sizes] for _ in range(PAIRS)]
    return (statistics.median(large[0] / small[0] for small, large in pairs),
            statistics.median(large[1] / small[1] for small, large in pairs),
            statistics.median(large[0] for _, large in pairs))


def growths(tool: Path, verb: tuple[str, str, tuple[int, ...]]
            ) -> Iterator[tuple[str, tuple[float, float, float]]]:
    """For each kind of configuration that the verb takes."""
    name, arguments, statuses = verb
    command = [str(tool), *arguments.split()]
    if name == "check --all":
        yield "services", growth(command, statuses, SERVICES, lay_out_services)
        return
    keys = ENCRYPTED_KEYS if name.endswith("crypt") else KEYS
    for kind, make in CONFIGURATIONS.items():
        yield kind, growth(command, statuses, keys,
                           lambda directory, n: lay_out(directory, tool, name, make(n), n))


def main(tool: Path, word: str) -> bool:
    print(f"{'ten times the input':28} {'worst time ratio':24} {'worst memory ratio':24} slowest")
    worst = 0.0
    for verb in (each for each in VERBS if word in each[0]):
        results = dict(growths(tool, verb))
        seconds, memory, slowest = (
            max((row[column], name) for name, row in results.items()) for column in range(3))
        print(f"dotenvctl {verb[0]:18} {seconds[0]:5.1f} {seconds[1]:18} "
              f"{memory[0]:5.1f} {memory[1]:18} {slowest[0] * 1000:6.1f} ms", flush=True)
        worst = max(worst, seconds[0], memory[0])
    return worst <= LIMIT


if __name__ == "__main__":
    sys.exit(0 if main(Path(sys.argv[1]).resolve(), "".join(sys.argv[2:])) else 1)
