#!/usr/bin/env python3
"""Usage: check_docs.py DOTENVCTL [PAGE TO SKIP...]. Checks that the docs show what it does."""

import json
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BLOCK = re.compile(r"(?:<!-- file: (\S+) -->\n)?```(\w+)\n(.*?)```\n", re.DOTALL)
SHOWN_DIRECTORY = "/srv/app"
TOOL = Path(sys.argv[1]).resolve()
ENVIRONMENT = {"PATH": f"{TOOL.parent}:{os.defpath}"}


def without_indentation(code: str) -> str:
    return "\n".join(line.strip() for line in code.strip().splitlines())


def check_transcript(transcript: str, directory: Path) -> Iterator[str]:
    for step in re.split(r"^\$ ", transcript, flags=re.MULTILINE)[1:]:
        command, _, shown = step.partition("\n")
        done = subprocess.run(["sh", "-c", f"exec 2>&1; {command}"], cwd=directory,
                              env=ENVIRONMENT, capture_output=True, text=True)
        printed = done.stdout.replace(str(directory), SHOWN_DIRECTORY)
        if printed != shown:
            yield f"`{command}` prints:\n{printed}"


def check_workflow(workflow: str, directory: Path) -> Iterator[str]:
    handed = directory / "github-env"
    handed.touch()
    for command in re.findall(r"^ +run: (.*)", workflow, re.MULTILINE):
        variables = dict(line.split("=", 1) for line in handed.read_text().splitlines())
        done = subprocess.run(["sh", "-c", command], cwd=directory, capture_output=True, text=True,
                              env=ENVIRONMENT | variables | {"GITHUB_ENV": str(handed)})
        if done.returncode != 0 or done.stderr:
            yield f"the step `{command}` fails:\n{done.stdout}{done.stderr}"


def check_blocks(page: str, directory: Path) -> Iterator[str]:
    examples = [without_indentation(p.read_text()) for p in ROOT.glob("docs/examples/**/*.?pp")]
    for file, language, body in BLOCK.findall(page):
        if file:
            (directory / file).write_text(body)
        elif language == "console":
            yield from check_transcript(body, directory)
        elif language == "yaml":
            yield from check_workflow(body, directory)
        elif language == "cpp" and not any(without_indentation(body) in e for e in examples):
            yield f"no example holds this code:\n{body}"


def cell_for(dialect: str, line: str) -> str:
    done = subprocess.run([TOOL, "print", "-f", "-", "--format", "json", "--dialect", dialect],
                          input=f"B=b\n{line}\n", env=ENVIRONMENT, capture_output=True, text=True)
    if done.returncode != 0:
        return "refused"
    value = json.loads(done.stdout).get("A")
    if not value:
        return "no `A`" if value is None else "empty"
    return "`" + str(value).replace("\n", "⏎") + "`"


def check_dialect_table(page: str) -> Iterator[str]:
    for table in re.findall(r"<!-- dialect table -->\n(.*?)\n\n", page, re.DOTALL):
        header, _, *rows = (row.strip("| ").split(" | ") for row in table.splitlines())
        for name, *cells in rows:
            actual = [cell_for(name.strip("`"), line.strip("`")) for line in header[1:]]
            if actual != cells:
                yield f"the row should be: | {name} | {' | '.join(actual)} |"


def check_layout_table(page: str) -> Iterator[str]:
    for table in re.findall(r"<!-- layout table -->\n(.*?)\n\n", page, re.DOTALL):
        rows = [re.findall(r"`(\w+)`", row.split(" | ")[0]) for row in table.splitlines()[2:]]
        rank = {folder: index for index, row in enumerate(rows) for folder in row}
        folders = {path.parent.name for path in (ROOT / "lib").glob("*/*.?pp")}
        if folders != set(rank):
            yield f"the table and lib/ differ in {sorted(folders ^ set(rank))}"
            continue
        for source in (ROOT / "lib").rglob("*.?pp"):
            own = source.relative_to(ROOT / "lib").parts[0]
            for used in re.findall(r'#include "(\w+)/', source.read_text()):
                if used not in (own, "dotenv") and rank[used] >= rank[own]:
                    yield f"{source.relative_to(ROOT)} includes from {used}/, which is not above it"


def check_links(page: str, path: Path) -> Iterator[str]:
    prose = BLOCK.sub("", page)
    for target, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", prose):
        linked = path.parent / target if target else path
        headings = re.findall(r"^#+ (.*)", linked.read_text(), re.M) if linked.exists() else []
        anchors = [heading.lower().replace(" ", "-") for heading in headings]
        if not linked.exists() or (anchor and anchor not in anchors):
            yield f"the link to {target}#{anchor} is broken"


def main() -> int:
    failures = 0
    for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]:
        page = "" if path.name in sys.argv[2:] else path.read_text()
        with tempfile.TemporaryDirectory() as scratch:
            for problem in [*check_blocks(page, Path(scratch).resolve()),
                            *check_dialect_table(page), *check_layout_table(page),
                            *check_links(page, path)]:
                print(f"{path.name}: {problem}")
                failures += 1
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
