#!/usr/bin/env python3
"""Usage: check_flags.py PROGRAM GETOPT_EXAMPLE. Runs programs that take their settings as flags."""

import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

PROGRAM = Path(sys.argv.pop(1)).resolve()
GETOPT_EXAMPLE = Path(sys.argv.pop(1)).resolve()


class Flags(unittest.TestCase):
    def setUp(self) -> None:
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.root = Path(scratch.name)
        self.program = PROGRAM
        self.write(".env", "DB_POOL=2\nDB_PASSWORD=zebra\n")

    def write(self, name: str, text: str) -> None:
        (self.root / name).write_text(text)

    def run_it(self, *words: str, status: int = 0, **variables: str) -> str:
        done = subprocess.run([str(self.program), *words], cwd=self.root, env=variables, text=True,
                              capture_output=True)
        self.assertEqual(done.returncode, status, done.stderr)
        self.assertNotIn("zebra", done.stdout + done.stderr)
        self.errors = done.stderr
        return done.stdout

    def setting(self, key: str, *words: str, **variables: str) -> list[str]:
        table = self.run_it("--print-config", *words, status=0, **variables)
        return next(row[1:] for row in map(str.split, table.splitlines()) if row[0] == key)

    def test_a_flag_beats_the_environment_which_beats_a_file(self) -> None:
        self.assertEqual(self.run_it(), "2\n")
        self.assertEqual(self.setting("DB_POOL", DB_POOL="3"), ["3", "environment"])
        self.assertEqual(self.setting("DB_POOL", "--db-pool", "4", DB_POOL="3"), ["4", "--db-pool"])

    def test_an_old_flag_beats_a_file_and_gets_a_notice(self) -> None:
        self.assertEqual(self.run_it("--db-max=5"), "5\n")
        self.assertIn("--db-max: notice: DB_MAX is deprecated", self.errors)

    def test_the_later_flag_counts_but_a_list_grows(self) -> None:
        self.assertEqual(self.setting("TLS", "--tls", "--no-tls"), ["false", "--no-tls"])
        self.assertEqual(self.setting("TLS", "--no-tls", "--tls"), ["true", "--tls"])
        self.assertEqual(self.setting("TLS", "--tls=off"), ["false", "--tls"])
        self.assertEqual(self.run_it("--db-pool=5", "--db-pool=6"), "6\n")
        self.assertEqual(self.setting("TAGS", "--tags", "a,b", "--tags", "c")[0], "a,b;c")
        self.assertEqual(self.setting("TAGS", "--tags", '["a"]', "--tags", '["b"]')[0], "a;b")
        self.assertEqual(self.setting("CAPS", "--caps", '{"a":1}', "--caps=b=2")[0], "a=1,b=2")
        self.run_it("--tags", '"a', "--tags", 'b"', status=78)

    def test_a_value_is_literal_and_may_be_empty(self) -> None:
        for value in ("${DB_POOL}", "[a,b]", "-1"):
            self.assertEqual(self.setting("GREETING", "--greeting", value)[0], value)
        self.assertEqual(self.setting("GREETING", "--greeting=", "--no-tls")[0], '""')

    def test_a_secret_comes_only_as_a_file(self) -> None:
        self.write("password", "zebra2\n")
        self.assertEqual(self.setting("DB_PASSWORD", "--db-password-file", "password"),
                         ["********", "password:1"])
        for words in (["--db-password", "zebra"], ["--db-password=zebra"], ["--db-password"]):
            self.run_it(*words, status=2)
            self.assertIn("use --db-password-file", self.errors)
        self.run_it("--db-password-file", "zebra", status=78)

    def test_wrong_usage_exits_with_2(self) -> None:
        for words in (["--db-pasword=zebra"], ["--db-pasword", "zebra"], ["zebra"], ["--db-pool"],
                      ["--greeting", "--tls"], ["--no-tls=false"], ["--compose-file=x"],
                      ["--db-pool", ""], ["--db-pool="], ["--tls="], ["--db-password-file", ""],
                      ["--env-file="], ["--profile", ""]):
            self.assertEqual(self.run_it(*words, status=2), "")

    def test_a_faulty_configuration_exits_with_78(self) -> None:
        for action in ("--tls", "--print-config", "--check-config"):
            self.assertEqual(self.run_it("--db-pool", "0", action, status=78), "")
            self.assertIn("--db-pool: error: Invalid value for DB_POOL", self.errors)
        self.assertIn("valid", self.run_it("--check-config"))
        self.write(".env", "")
        self.run_it(status=78)
        self.assertIn("or pass --db-password-file", self.errors)

    def test_files_and_profiles(self) -> None:
        self.write(".env.big", "DB_POOL=9\n")
        self.assertEqual(self.run_it("--profile", "big"), "9\n")
        self.assertEqual(self.run_it("--env-file", ".env.big", "--env-file", ".env"), "2\n")
        self.run_it("--env-file", "typo", status=78)

    def test_the_help_and_the_example_need_no_configuration(self) -> None:
        self.write(".env", "BROKEN='")
        self.assertIn("\n# DB_POOL=8\n", self.run_it("--print-example"))
        text = self.run_it("--help")
        self.assertLessEqual(max(map(len, text.splitlines())), 100)
        self.assertIn("DB settings: --db-pool INT Connections DB_POOL: int from 1 to 64, default 8 "
                      "--db-password-file PATH DB_PASSWORD: secret text, required",
                      re.sub(r"\s+", " ", text))
        for part in ("--no-tls", "--banner-file", "REPLICA_{N}_POOL", "FEATURE_*"):
            self.assertIn(part, text)

    def test_a_collision_names_both_sides_and_the_way_out(self) -> None:
        self.run_it(status=3, CASE="collision")
        self.assertIn("--tls of the setting TLS collides with the program's own", self.errors)
        self.run_it(status=70, CASE="standard")
        self.assertIn("collides with the standard flag --profile", self.errors)
        self.assertEqual(self.setting("TLS", "--no-secure", "--tls", CASE="renamed")[0], "false")
        self.assertEqual(self.setting("DB_POOL", "--config=.env", "--pool=7", CASE="renamed"),
                         ["7", "--pool"])

    def test_a_name_for_no_key_is_refused(self) -> None:
        self.run_it(status=70, CASE="typo")
        self.assertIn("GRETING", self.errors)

    def test_the_flags_may_be_a_subcommands(self) -> None:
        self.assertRegex(self.run_it("serve", "--db-pool=7", "--print-config", CASE="subcommand"),
                         "DB_POOL +7 +--db-pool")
        self.run_it("--tls", "serve", status=2, CASE="subcommand")
        self.assertIn("put it directly after serve", self.errors)

    def test_another_parser_does_the_same(self) -> None:
        self.program = GETOPT_EXAMPLE
        self.assertRegex(self.run_it("--db-pool", "4"), "DB_POOL +4 +--db-pool")
        self.run_it("--db-pool", "0", status=78)
        self.assertIn("--db-pool: error", self.errors)


if __name__ == "__main__":
    unittest.main()
