#!/usr/bin/env python3
"""Usage: encrypted.py BUILD_DIRECTORY. Times `run` on 30 encrypted values beside dotenvx's."""

import os
import sys
import tempfile
from pathlib import Path

from compare import Command, output_of, time_ratio

DOTENVX = "@dotenvx/dotenvx@2.38.2"
KEY_SERVICES = ["ARMOR", "NATIVE", "1PASSWORD", "BITWARDEN"]


def report(build: Path) -> None:
    peers = build / "peers"
    peers.mkdir(exist_ok=True)
    output_of(["npm", "install", "--silent", "--prefix", peers, DOTENVX])
    os.environ.update({f"DOTENVX_NO_{name}": "true" for name in KEY_SERVICES})
    dotenvx: Command = [peers / "node_modules/.bin/dotenvx", "--quiet"]
    Path(".env").write_text("".join(f"SECRET_{index}=value-{index}\n" for index in range(30)))
    output_of([*dotenvx, "encrypt"])
    ours: Command = [build / "bin/dotenvctl", "run", "--"]
    theirs: Command = [*dotenvx, "run", "--"]
    for run in (ours, theirs):
        if output_of([*run, "printenv", "SECRET_29"]) != "value-29\n":
            raise RuntimeError(f"{run} did not decrypt")
    print("dotenvx run / dotenvctl run:",
          time_ratio([*theirs, "/bin/true"], [*ours, "/bin/true"], 21))


if __name__ == "__main__":
    directory = Path(sys.argv[1]).resolve()
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        report(directory)
