#!/usr/bin/env python3
"""Usage: command_line.py DOTENVCTL. Uses every verb and flag, and reads every JSON field."""

import json
import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from typing import Any

TOOL = Path(sys.argv.pop(1)).resolve()
STORED = Path(__file__).resolve().parent / "stored"
ERROR = {"kind": str, "fatal": bool, "file": str, "line": int, "column": int, "key": str,
         "message": str, "hint": str}
ORIGIN = {"file": str, "line": int, "root": str, "included_from": [{"file": str, "line": int}]}
SUMMARY = {"key": str, "status": str, "value": str, "secret": bool, "origin": ORIGIN,
           "overrides_environment": bool}
USE = {"name": str, "kind": str, "value": str, "secret": bool, "file": str, "line": int,
       "failed": bool, "repeated": bool, "uses": list}


class Case(unittest.TestCase):
    def setUp(self) -> None:
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.root = Path(scratch.name).resolve()

    def write(self, name: str, text: str) -> None:
        (self.root / name).parent.mkdir(parents=True, exist_ok=True)
        (self.root / name).write_text(text)

    def tool(self, line: str, stdin: str = "", status: int = 0, **variables: str) -> str:
        done = subprocess.run([str(TOOL), *line.split()], cwd=self.root, input=stdin.encode(),
                              env={"PATH": os.defpath, **variables}, capture_output=True)
        self.assertEqual(done.returncode, status, (line, done.stderr))
        return done.stdout.decode()

    def assert_fits(self, actual: Any, expected: Any) -> None:
        """Objects may have gained fields, and a list stands for its first items."""
        if isinstance(expected, dict):
            for name, field in expected.items():
                self.assert_fits(actual[name], field)
        elif isinstance(expected, list):
            for index, item in enumerate(expected):
                self.assert_fits(actual[index], item)
        elif isinstance(expected, type):
            self.assertIs(type(actual), expected)
        else:
            self.assertEqual(actual, expected)


class LoadOptions(Case):
    def test_what_to_load(self) -> None:
        for name in ["a", "b", "p/.env", "p/c/.env.ci", "h/.env", "x/shop/.env", "w/shop/.env"]:
            self.write(name, f"K={name}")
        self.write("keys/K", "keys\n")
        self.write("secrets/K", "secrets\n")
        places = {"HOME": f"{self.root}/h", "XDG_CONFIG_HOME": f"{self.root}/x",
                  "APPDATA": f"{self.root}/w"}
        for flags, value in {
            "-f a --file b": "b",
            "-C p/c --parent-depth 1 --trust-parents": "p/.env",
            "--dir p/c --profile ci": "p/c/.env.ci",
            "--root h --root p": "h/.env",
            "--home": "h/.env",
            "--xdg --namespace shop": "x/shop/.env",
            "--appdata --namespace shop": "w/shop/.env",
            "-f a --keys-dir keys": "keys",
            "--secrets-dir secrets --keys-dir keys": "secrets",
        }.items():
            self.assertEqual(self.tool(f"get K {flags}", "", 0, **places), value + "\n")

    def test_how_to_read_it(self) -> None:
        for flags, text, value in [
            ("--dialect docker", "K='x'", "'x'"),
            ("--encoding latin1", "K=é", "Ã©"),
            ("--streaming", "A=1\nK=$A\nA=2", "1"),
            ("--no-override", "OUTER=file\nK=$OUTER", "outer"),
            ("--expand-defaults", "K=${NO:-$OUTER}", "outer"),
            ("--case-sensitive", "K=1\nk=2", "1"),
            ("--case-insensitive", "K=1\nk=2", "2"),
            ("--allow-commands --command-timeout 1m", "K=$(echo ran)", "ran"),
        ]:
            self.assertEqual(self.tool(f"get K -f - {flags}", text, OUTER="outer"), value + "\n")
        self.tool("get K -f - --strict-undefined", "K=$NO", 1)
        self.tool("get K -f - --max-file-size 2", "K=1", 1)
        self.tool("get K -f - --limit max_value_size=1", "K=12", 1)
        for limit in ["max_file_size=1KiB", "max_include_depth=9", "max_files=9", "max_nesting=9",
                      "max_repeated_size=9", "max_total_size=9", "max_command_output=9",
                      "max_errors=9", "command_timeout=1s", "fifo_timeout=1s"]:
            self.assertEqual(self.tool(f"get K -f - --limit {limit}", "K=1"), "1\n")


class Verbs(Case):
    def test_help(self) -> None:
        self.assertTrue(self.tool("--version").startswith("dotenvctl "))
        for line in ["-h", "--help", "get -h", "get --help", "punktum -h", "punktum --help"]:
            self.assertIn("Usage:", self.tool(line))
        self.tool("get", status=2)

    def test_print_and_convert(self) -> None:
        self.write(".env", "B=b c\nA=1")
        self.assertEqual(self.tool("print --format env --sorted"), "A=1\nB='b c'\n")
        self.assertEqual(self.tool("print --format shell --export"),
                         "export B='b c'\nexport A='1'\n")
        self.assertEqual(self.tool("print --format binary"), "B=b c\0A=1\0")
        self.assertEqual(json.loads(self.tool("print --format json")), {"A": "1", "B": "b c"})
        self.assertEqual(self.tool("print -f - --keep-going", "?\nA=1"), "A=1\n")
        self.assertEqual(self.tool("convert --to docker"), "B=b c\nA=1\n")

    def test_run(self) -> None:
        self.write(".env", "A=1")
        self.assertEqual(self.tool("run -- printenv A OUTER", OUTER="o"), "1\no\n")
        self.assertEqual(self.tool("run --replace -- env", OUTER="o"), "A=1\n")
        for line, status in {"run -f gone -- true": 125, "run -- ./.env": 126,
                             "run -- ./gone": 127, "run false": 1}.items():
            self.tool(line, status=status)

    def test_set_and_unset(self) -> None:
        self.tool("set A 1")
        self.tool("set B --stdin", "2\n")
        self.tool("set C --stdin --keep-newline", "3\n")
        self.tool("unset A")
        self.assertEqual((self.root / ".env").read_text(), 'B=2\nC="3\\n"\n')

    def test_trace(self) -> None:
        self.assertIn("loaded: <stdin>\n", self.tool("trace -f - --format text", "A=1"))
        self.assert_fits(json.loads(self.tool("trace -f - --format json", "A=$[1/0]", 1)), {
            "version": 1, "ok": False, "errors": [ERROR], "omitted": 0,
            "trace": [{"kind": "considered", "path": "<stdin>", "text": "considered: <stdin>"},
                      {"kind": "loaded"}, {"kind": "skip_failed", "key": "A"}]})

    def test_check(self) -> None:
        self.write(".env", "PORT=x")
        self.write("example", "# @type=port\nPORT=")
        check = "check --schema example --format"
        self.tool("check -f - --fail-on-warning", "A=$NO", 1)
        self.assertTrue(self.tool(f"{check} text", status=1).startswith(".env:1:6: error: "))
        self.assertIn("::error file=.env,line=1,col=6", self.tool(f"{check} github", status=1))
        self.assert_fits(json.loads(self.tool(f"{check} json", status=1)),
                         {"version": 1, "ok": False, "errors": [ERROR], "omitted": 0})
        place = {"artifactLocation": {"uri": ".env"}, "region": {"startLine": 1, "startColumn": 6}}
        self.assert_fits(json.loads(self.tool(f"{check} sarif", status=1)), {
            "$schema": str, "version": "2.1.0",
            "runs": [{"tool": {"driver": {"name": "dotenvctl", "version": str,
                                          "rules": [{"id": "parse"}]}},
                      "columnKind": "unicodeCodePoints",
                      "results": [{"ruleId": "parse", "level": "error", "message": {"text": str},
                                   "locations": [{"physicalLocation": place}]}]}]})

    def test_explain(self) -> None:
        self.write(".env", '#include "part"')
        self.write("part", "URL=old\nURL=$HOST$NO\nHOST=$ZONE\nZONE=eu\n")
        self.write("example", "# @sensitive\nZONE=")
        self.assertIn("ZONE = ********", self.tool("explain ZONE --format text --schema example"))
        self.assertIn("ZONE = eu", self.tool("explain ZONE --schema example --reveal"))
        self.assert_fits(json.loads(self.tool("explain --format json")),
                         {"version": 1, "keys": [SUMMARY]})
        self.assert_fits(json.loads(self.tool("explain URL --format json")), SUMMARY | {
            "version": 1, "status": "stored", "value": "eu", "omitted_uses": 0, "errors": [ERROR],
            "shadowed": [{"value": "old", "secret": False, "origin": ORIGIN}],
            "uses": [USE | {"uses": [USE]}, {"kind": "undefined", "value": None}]})
        self.assert_fits(json.loads(self.tool("explain HOTS --format json", status=1)), {
            "status": "undefined", "value": None, "origin": None, "searched_files": [str],
            "nearest_key": "HOST"})

    def test_compare(self) -> None:
        self.write(".env", "export TOKEN=a#b\n")
        compare = "compare -f .env --dialects native,nodejs,docker --format"
        self.assertIn('"a#b"  <- native', self.tool(f"{compare} text --reveal", status=1))
        self.assert_fits(json.loads(self.tool(f"{compare} json", status=1)), {
            "version": 1, "ok": False, "refusals": [{"dialect": "docker", "errors": [ERROR]}],
            "keys": [{"key": "TOKEN", "secret": True,
                      "groups": [{"value": "********", "dialects": ["native"]}]}]})

    def test_resolve(self) -> None:
        self.write("c.json", '{"n": "$N", "p": "__projectdir__/p", "o": "__outdir__"}')
        self.write("s.json", '{"properties": {"n": {"type": "number"}}}')
        line = "resolve c.json --schema s.json --project-dir /a --out-dir /b --emit json"
        self.assertEqual(json.loads(self.tool(line, N="7")), {"n": 7, "p": "/a/p", "o": "/b"})
        self.assertEqual(json.loads(self.tool("resolve c.json --list-required")), ["N"])
        self.assertIn('n: env("N")', self.tool("resolve c.json --emit js"))
        for kind, value in {"string": "1", "number": 1, "boolean": False, "path": "1"}.items():
            printed = self.tool(f"resolve --expr $N --type {kind}", N="1")
            self.assertEqual(printed, json.dumps(value) + "\n")
        for platform, status in {"node": 0, "bun": 0, "cloudflare": 1}.items():
            self.tool(f"resolve --expr __tmpdir__ --platform {platform}", status=status)

    def test_punktum(self) -> None:
        self.write("f", "B=1\nB=2\n?\nA=3\n")
        settings = "--strict=false --debug=true --override=true --encoding=UTF-8 --dialect=NodeJS"
        self.assertEqual(self.tool(f"punktum -r -p -f f {settings} --sorted --export"),
                         "export A='3'\nexport B='2'\n")
        self.assertEqual(self.tool("punktum --replace --print-env --binary --file=-", "A=1"),
                         "A=1\0")
        defaults = {"PATH": "f", "STRICT": "false", "DEBUG": "false", "OVERRIDE": "false",
                    "ENCODING": "ASCII", "DIALECT": "Punktum"}
        variables = {f"DOTENV_CONFIG_{name}": value for name, value in defaults.items()}
        self.assertEqual(self.tool("punktum -- printenv B", "", 0, **variables), "1\n")
        self.assertRegex(self.tool("punktum -v") + self.tool("punktum --version"), r"^\d.*\n\d")


class StoredFiles(Case):
    def test_each_opens_whole(self) -> None:
        listed = json.loads((STORED / "values.json").read_text())
        self.assertEqual(sorted(listed), sorted(path.name for path in STORED.glob("*.env")))
        for name, stored in listed.items():
            (self.root / name).write_bytes((STORED / name).read_bytes())
            printed = self.tool(f"print --format json -f {name} {stored['flags']}")
            self.assertEqual(json.loads(printed), stored["values"], name)


if __name__ == "__main__":
    unittest.main()
