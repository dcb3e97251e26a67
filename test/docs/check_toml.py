#!/usr/bin/env python3
"""Usage: check_toml.py PROGRAM. Runs docs/examples/toml on good and bad files."""

import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

PROGRAM = Path(sys.argv.pop(1)).resolve()


class Toml(unittest.TestCase):
    def setUp(self) -> None:
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.root = Path(scratch.name).resolve()
        (self.root / "conf").mkdir()

    def output(self, text: str | None, **variables: str) -> str:
        if text is not None:
            (self.root / "conf/app.toml").write_bytes(text.encode())
        done = subprocess.run([PROGRAM, "conf/app.toml"], cwd=self.root, env=variables, text=True,
                              capture_output=True)
        self.assertEqual(done.returncode, 1 if "error:" in done.stderr else 0, done.stderr)
        self.assertNotIn("zebra", done.stderr)
        return (done.stdout + done.stderr).replace(f"{self.root}/", "")

    def test_tables_are_prefixes_and_arrays_are_lists(self) -> None:
        text = "data-dir = 'files'\n[db]\npool = 0x10\nhosts = ['a,b', \"\\u00e9\\\"\", 1.1]\n"
        for saved in (text, "\ufeff" + text.replace("\n", "\r\n")):
            self.assertEqual(self.output(saved),
                             "pool 16\ndata conf/files\nhost a,b\nhost é\"\nhost 1.1\n")

    def test_the_other_layers_see_it_and_beat_it(self) -> None:
        (self.root / ".env").write_text("DB_POOL=$[ ${DB_POOL} * 2 ]\nDB_HOSTS=${SINCE}")
        text = "db.pool = 8\nsince = 2024-02-29"
        self.assertEqual(self.output(text), "pool 16\ndata \nhost 2024-02-29\n")
        self.assertIn("pool 3\n", self.output(text, DB_POOL="3"))

    def test_a_fault_is_reported_at_its_line(self) -> None:
        for value in ("'zebra'", "8.0", "[8]", "true", "0"):
            self.assertIn("conf/app.toml:3:1: error: Invalid value for DB_POOL",
                          self.output(f"[db]\n\npool = {value}"))
        self.assertRegex(self.output("[db]\npool = zebra"), "app.toml:2:.*invalid TOML")
        self.assertIn("gives DB_POOL more than once", self.output("db_pool = 1\ndb.pool = 2"))
        self.assertIn("app.toml:1:1: error: The source", self.output("'a b' = 1"))

    def test_a_missing_or_empty_file_is_an_error(self) -> None:
        for text in (None, ""):
            self.assertIn("empty or cannot be read", self.output(text))
        self.assertIn("pool 4", self.output("# nothing yet"))


if __name__ == "__main__":
    unittest.main()
