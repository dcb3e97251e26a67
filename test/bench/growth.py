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
from collections.abc import Callable
from pathlib import Path

KEYS = 20_000
ENCRYPTED_KEYS = 1_000
LIMIT = 15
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


def measure(command: list[str], statuses: tuple[int, ...],
            files: dict[Path, bytes]) -> tuple[float, float]:
    """Seconds and peak kilobytes. GNU time starts it, so that Python's own size does not count."""
    directory = next(iter(files)).parent
    for path in set(directory.iterdir()) - files.keys():
        path.unlink()
    for path, content in files.items():
        if path.read_bytes() != content:
            path.write_bytes(content)
    start = time.perf_counter()
    done = subprocess.run(["time", "-f", "%M", "-o", "peak", *command], cwd=directory,
                          env=os.environ | {"GITHUB_ENV": "exported"}, stdout=subprocess.DEVNULL,
                          stderr=subprocess.PIPE, text=True, check=False)
    seconds = time.perf_counter() - start
    if done.returncode not in statuses:
        raise RuntimeError(f"{shlex.join(command)} failed: {done.stderr[:500]}")
    return seconds, float((directory / "peak").read_text().split()[-1])


def growth(tool: Path, verb: tuple[str, str, tuple[int, ...]],
           make: Callable[[int], str]) -> tuple[float, float, float]:
    """The median ratios of time and memory, and the larger input's seconds."""
    name, arguments, statuses = verb
    keys = ENCRYPTED_KEYS if name.endswith("crypt") else KEYS
    command = [str(tool), *arguments.split()]
    with tempfile.TemporaryDirectory() as scratch:
        sizes = [lay_out(Path(scratch, str(n)), tool, name, make(n), n) for n in (keys // 10, keys)]
        pairs = [[measure(command, statuses, files) for files in sizes] for _ in range(PAIRS)]
    return (statistics.median(large[0] / small[0] for small, large in pairs),
            statistics.median(large[1] / small[1] for small, large in pairs),
            statistics.median(large[0] for _, large in pairs))


def main(tool: Path, word: str) -> bool:
    print(f"{'ten times the input':28} {'worst time ratio':24} {'worst memory ratio':24} slowest")
    worst = 0.0
    for verb in (each for each in VERBS if word in each[0]):
        results = {name: growth(tool, verb, make) for name, make in CONFIGURATIONS.items()}
        seconds, memory, slowest = (
            max((row[column], name) for name, row in results.items()) for column in range(3))
        print(f"dotenvctl {verb[0]:18} {seconds[0]:5.1f} {seconds[1]:18} "
              f"{memory[0]:5.1f} {memory[1]:18} {slowest[0] * 1000:6.1f} ms", flush=True)
        worst = max(worst, seconds[0], memory[0])
    return worst <= LIMIT


if __name__ == "__main__":
    sys.exit(0 if main(Path(sys.argv[1]).resolve(), "".join(sys.argv[2:])) else 1)
