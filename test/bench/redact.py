#!/usr/bin/env python3
"""Usage: redact.py DOTENVCTL. Measures `run --redact` with 50 secrets, beside a plain pipe."""

import base64
import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

MEGABYTES = 200
RUNS = 7
RANDOM = random.Random(1)
WORDS = "GET POST request finished in ms user=17 https://example.com/v1 postgres INFO WARN".split()


def some_secret(index: int) -> str:
    token = base64.b64encode(RANDOM.randbytes(12 + index)).decode()
    return [token, f"ghp_{token}", f"postgres://app:{token[:14]}@db/shop"][index % 3]


SECRETS = [some_secret(index) for index in range(50)]


def log_line(secret_share: float) -> str:
    words = RANDOM.choices(WORDS, k=10)
    if RANDOM.random() < secret_share:
        words[5] = RANDOM.choice(SECRETS)
    return f"12:00:{RANDOM.random() * 60:06.3f} {' '.join(words)}\n"


OUTPUTS: dict[str, Callable[[], str]] = {
    "a log with a secret in 1% of its lines": lambda: log_line(0.01),
    "a log with a secret in every line": lambda: log_line(1),
    "random base64": lambda: base64.encodebytes(RANDOM.randbytes(57)).decode(),
}


def seconds_for(command: list[str], directory: Path) -> float:
    start = time.perf_counter()
    subprocess.check_call(command, cwd=directory, stdout=subprocess.DEVNULL)
    return time.perf_counter() - start


def peak_kilobytes(redact: list[str], size: int, directory: Path) -> str:
    script = f"head -c {size} output; grep VmHWM /proc/$PPID/status > peak"
    seconds_for([*redact, "sh", "-c", script], directory)
    return (directory / "peak").read_text().split()[1]


def report(tool: str, directory: Path) -> None:
    lines = (f"TOKEN_{index}='{secret}'\n" for index, secret in enumerate(SECRETS))
    (directory / "secrets.env").write_text("".join(lines))
    redact = [tool, "run", "-f", "secrets.env", "--redact", "--"]
    for name, line in OUTPUTS.items():
        megabyte = "".join(line() for _ in range(20_000))[:1_000_000]
        (directory / "output").write_text(megabyte * MEGABYTES)
        # The two take turns, so that a busy moment slows both.
        pairs = [(seconds_for([*redact, "cat", "output"], directory),
                  seconds_for(["sh", "-c", "cat output | cat"], directory)) for _ in range(RUNS)]
        speed = MEGABYTES / statistics.median(ours for ours, _ in pairs)
        ratio = statistics.median(ours / pipe for ours, pipe in pairs)
        print(f"{name:42}{speed:6.0f} MB/s, {ratio:.1f} times the time of cat | cat")
    for megabytes in (1, MEGABYTES):
        peak = peak_kilobytes(redact, megabytes * 1_000_000, directory)
        print(f"peak memory after {megabytes} MB: {peak} kB")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        report(str(Path(sys.argv[1]).resolve()), Path(scratch))
