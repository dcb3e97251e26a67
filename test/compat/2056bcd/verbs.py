#!/usr/bin/env python3
"""Usage: verbs.py DOTENVCTL. Uses each new verb, flag and JSON field that needs no cipher."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from typing import Any

TOOL = Path(sys.argv.pop(1)).resolve()
STORED = Path(__file__).resolve().parent / "stored"
MASK = "********"


class Case(unittest.TestCase):
    def setUp(self) -> None:
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.root = Path(scratch.name).resolve()

    def write(self, name: str, text: str) -> None:
        (self.root / name).parent.mkdir(parents=True, exist_ok=True)
        (self.root / name).write_text(text)

    def read(self, name: str) -> str:
        return (self.root / name).read_bytes().decode()

    def restore(self, folder: str) -> Any:
        """Copies a stored folder, with the mode that git does not keep, and gives its values."""
        for path in (STORED / folder).iterdir():
            shutil.copyfile(path, self.root / path.name)
            (self.root / path.name).chmod(0o600)
        return json.loads((STORED / "values.json").read_bytes())[folder]

    def tool(self, line: str, stdin: str = "", status: int = 0, **variables: str) -> str:
        done = subprocess.run([str(TOOL), *line.split()], cwd=self.root, input=stdin.encode(),
                              env={"PATH": os.defpath, **variables}, capture_output=True)
        self.assertEqual(done.returncode, status, (line, done.stdout, done.stderr))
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

    def assert_matches_report(self, flags: str, name: str) -> None:
        """The stored report shows no difference, and a new one has all that it has."""
        diff = json.loads(self.tool(f"diff {flags} --to-report {name} --format json"))
        self.assertEqual((diff["ok"], diff["changes"]), (True, []))
        self.assert_fits(json.loads(self.tool(f"explain {flags} --format json --relative")),
                         json.loads(self.read(name)))


class LoadOptions(Case):
    def test_layers(self) -> None:
        self.write(".env", "HOST=db\nURL=pg://$HOST\n")
        self.assertEqual(self.tool("get URL --env-wins", HOST="ci"), "pg://ci\n")
        self.assertEqual(self.tool("get URL --env-wins --set HOST=$t --set B=", HOST="ci"),
                         "pg://$t\n")
        self.assertEqual(self.tool("get URL --override --fail-on-warning", HOST="ci"), "pg://db\n")
        self.tool("get URL --fail-on-warning", status=1, HOST="ci")
        self.tool("get URL --override --env-wins", status=2)
        self.tool("get URL --require .env")
        self.tool("get URL --require .env --require .env.local", status=1)

    def test_file_key(self) -> None:
        self.write(".env", "MERCHANT_FILE=merchant\n")
        self.write("merchant", "m-1234\n")
        self.assertEqual(self.tool("get MERCHANT --file-key MERCHANT"), "m-1234\n")
        self.assertEqual(self.tool("run --replace --file-key MERCHANT -- env"), "MERCHANT=m-1234\n")
        self.tool("get MERCHANT", status=1)

    def test_no_decrypt(self) -> None:
        self.write(".env", "DOTENV_PUBLIC_KEY=02ab\nA=encrypted:abc\n")
        self.assertEqual(self.tool("get A --no-decrypt"), "encrypted:abc\n")
        self.tool("get A", status=1)

    def test_each_verb_that_loads_takes_them(self) -> None:
        self.write(".env", "A=1\nB=\n")
        self.write("example", "A=\nB=\n")
        shared = "--set A=2 --file-key C --require .env --fail-on-warning --no-decrypt"
        for verb in ["print", "get A", "run", "github-env", "trace", "check", "explain", "sync",
                     "diff --to-dir .", "compare --dialects native,nodejs", "convert --to docker",
                     "resolve --expr $A", "set A 1", "unset GONE"]:
            schema = "" if verb.startswith("resolve") else "--schema example --allow-empty"
            command = "-- true" if verb == "run" else ""
            for winner in ["--env-wins", "--override"]:
                self.tool(f"{verb} {shared} {winner} {schema} {command}", GITHUB_ENV="handed")


class Schemas(Case):
    def test_each_verb(self) -> None:
        self.write(".env", "PORT=x\nNAME=\nHOST=db\n")
        self.write("example", "PORT=1  # @type=port\nNAME=\nHOST=\n")
        for verb, status in {"check": 1, "print": 1, "convert --to docker": 1, "github-env": 1,
                             "get PORT": 1, "get HOST": 0, "trace": 0, "explain": 0}.items():
            self.tool(f"{verb} --schema example", status=status, GITHUB_ENV="handed")
        self.tool("run --schema example -- true", status=125)
        self.tool("check --schema example --set PORT=1", status=1)
        self.tool("check --schema example --set PORT=1 --allow-empty")

    def test_types_and_ranges(self) -> None:
        for annotation, good, bad in [
            ("@type=integer @min=1 @max=9", "9", "10"), ("@min=0.5", "0.5", "0.4"),
            ("@type=boolean", "on", "x"), ("@type=string", "x", ""), ("@type=path", "a/b", ""),
            ("@type=int(32)", "-1", "2147483648"), ("@type=int(u32)", "4294967295", "-1"),
            ("@type=int(u64)", "18446744073709551615", "-1"), ("@type=number(32)", "1.5", "1e39"),
            ("@type=duration(ms) @max=30s", "30s", "1us"), ("@type=size @max=1Mi", "1m", "2m"),
            ('@type=enum("a,b", "c")', "A,B", "a"), ("@type=list", "a,b", ""),
            ("@type=list(enum(a,b))", "a,b", "a,c"), ("@type=map", "a=x", "a"),
            ("@type=map(int)", '{"a": 1}', "a=x"), ("@required", "x", ""),
        ]:
            with self.subTest(annotation):
                self.write("example", f"# {annotation}\nK=\n")
                self.tool("check -f - --schema example --fail-on-warning", f"K='{good}'")
                self.tool("check -f - --schema example", f"K='{bad}'", 1)

    def test_other_annotations(self) -> None:
        self.write("example", "# @public\nSITE_TOKEN=\n# @allow_empty\nBLANK=\n"
                              "# @sensitive @no_file\nCERT=\nCERT_FILE=\n\n# LATER=\n\n"
                              "# @prefix=FEATURE_ @type=bool\n")
        self.write(".env", "SITE_TOKEN=s\nBLANK=\nCERT=c\nCERT_FILE=gone\nFEATURE_A=on\n")
        self.tool("check --schema example --fail-on-warning --set LATER=1")
        self.tool("check --schema example --set FEATURE_B=x", status=1)
        self.assert_fits(json.loads(self.tool("explain --schema example --format json")),
                         {"keys": [{"value": "s"}, {"value": ""}, {"value": MASK}]})


class Verbs(Case):
    def test_help(self) -> None:
        for verb in ["github-env", "diff", "sync", "encrypt", "decrypt"]:
            self.assertIn(verb, self.tool("help"))
            self.assertEqual(self.tool(f"help {verb}"), self.tool(f"{verb} --help"))

    def test_diff(self) -> None:
        self.write(".env", "PORT=1\nOLD=o\nDB_PASSWORD=first\n")
        self.write(".env.ci", "PORT=2\n")
        self.write("other/.env", "DB_PASSWORD=second\nPORT=2\nNEW=n\n")
        self.assertTrue(self.tool("diff --to-profile ci --format text", "", 1).startswith("~ PORT"))
        self.tool("diff --profile ci --to-file .env --to-file .env.ci")
        self.tool("diff", status=2)
        line = "diff --to-dir other --parent-depth 0 --format json --relative"
        self.assert_fits(json.loads(self.tool(line, status=1)), {
            "version": 1, "ok": False, "origin_only": list, "changes": [
                {"key": "PORT", "change": "changed", "secret": False,
                 "from": {"value": "1", "file": ".env", "line": 1},
                 "to": {"value": "2", "file": "other/.env", "line": 2}},
                {"key": "OLD", "change": "removed", "to": None},
                {"secret": True, "from": {"value": MASK}, "to": {"value": MASK}},
                {"key": "NEW", "change": "added", "from": None}]})
        report = self.tool("explain --format json")
        self.assert_fits(json.loads(self.tool("diff --to-report - --format json", report)),
                         {"ok": True, "origin_only": ["DB_PASSWORD"]})

    def test_sync(self) -> None:
        self.write(".env.example", "A=1\n# About B.\nB=2\nOUTER=3\n")
        self.write(".env", "A=own\n")
        self.tool("sync", OUTER="o")
        self.assertEqual(json.loads(self.tool("print --format json")), {"A": "own", "B": "2"})
        self.assertIn("# About B.\nB=2\n", self.read(".env"))
        self.write("example", "# @sensitive\nC=\n")
        self.tool("sync --profile ci --schema example")
        self.assertEqual((self.root / ".env.ci").stat().st_mode & 0o777, 0o600)

    def test_github_env(self) -> None:
        self.write(".env", "PORT=1\nDB_PASSWORD='one\ntwo'\n")
        self.write("handed", "EARLIER=1\n")
        masks = self.tool("github-env", GITHUB_ENV="handed").splitlines()
        self.assertLessEqual({"::add-mask::one", "::add-mask::two"}, set(masks))
        self.assertRegex(self.read("handed"), r"\AEARLIER=1\nPORT(=1|<<(.+)\n1\n\2)\n"
                                              r"DB_PASSWORD<<(.+)\none\ntwo\n\3\n\Z")
        self.tool("github-env", status=2)

    def test_run_redact(self) -> None:
        self.write(".env", "PORT=8080\nDB_PASSWORD=tiger\n")
        self.assertEqual(self.tool("run --redact -- printenv PORT DB_PASSWORD"), f"8080\n{MASK}\n")
        self.tool("run --redact -- false", status=1)

    def test_brief_and_relative(self) -> None:
        self.write(".env", "A=$NO\nB=1\n")
        trace = json.loads(self.tool("trace --brief --relative --format json"))["trace"]
        self.assertEqual([(each["kind"], each["path"]) for each in trace], [("loaded", ".env")])
        self.assert_fits(json.loads(self.tool("check --relative --format json")),
                         {"errors": [{"file": ".env"}]})
        self.assert_fits(json.loads(self.tool("explain B --relative --format json")),
                         {"origin": {"file": ".env"}, "encrypted": False})

    def test_trace_of_overrides(self) -> None:
        trace = json.loads(self.tool("trace -f - --set B=1 --format json", "A=1", A="2"))["trace"]
        self.assertLessEqual({("ignored", "<environment>"), ("loaded", "<override>")},
                             {(each["kind"], each["path"]) for each in trace})

    def test_a_name_that_is_part_of_a_secret(self) -> None:
        self.write(".env", "API_TOKEN=MIIEvQIBADANBgkqhkiG9w0BAQEFAASC\nBKcwggSjAgEAAoIBAQC7x9Q=\n")
        self.assert_fits(json.loads(self.tool("explain --reveal --format json")),
                         {"keys": [{"key": "API_TOKEN"}, {"secret_name": True}]})

    def test_sarif(self) -> None:
        self.write(".env", "A=$NO\nB=$NONE\n")
        text = {"text": str}
        region = {"startLine": 1, "startColumn": 3, "endLine": 1, "endColumn": 4}
        self.assert_fits(json.loads(self.tool("check --format sarif --limit max_errors=1")), {
            "runs": [{
                "tool": {"driver": {"rules": [{
                    "id": "warning", "shortDescription": text, "fullDescription": text,
                    "help": text, "defaultConfiguration": {"level": "warning"}}]}},
                "invocations": [{
                    "executionSuccessful": True,
                    "toolExecutionNotifications": [{"level": "warning", "message": text}]}],
                "results": [{
                    "ruleIndex": 0, "partialFingerprints": {"primaryLocationLineHash": str},
                    "locations": [{"physicalLocation": {"region": region}}]}]}]})

    def test_resolve_runtime(self) -> None:
        self.write("c.json", '{"n": "$N"}')
        self.assertIn('from "own"', self.tool("resolve c.json --emit js --runtime own"))
        inline = self.tool("resolve c.json --emit js --runtime inline")
        self.assertIn("export default", inline)
        self.assertNotIn("@b9g", inline)
        self.tool("resolve c.json --runtime inline", status=2)


class StoredFiles(Case):
    def test_what_sync_wrote_opens_whole(self) -> None:
        values = self.restore("sync")
        self.assertEqual(json.loads(self.tool("print --format json")), values)
        self.tool("check --schema .env.example")
        before = self.read(".env")
        self.tool("sync")
        self.assertEqual(self.read(".env"), before)

    def test_what_explain_wrote_opens_whole(self) -> None:
        self.restore("sync")
        self.assert_matches_report("--schema .env.example", "report.json")
        self.tool("set PORT 1")
        line = "diff --schema .env.example --to-report report.json --format json"
        changes = json.loads(self.tool(line, status=1))["changes"]
        self.assertEqual([change["key"] for change in changes], ["PORT", "URL"])


if __name__ == "__main__":
    unittest.main()
