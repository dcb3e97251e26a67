#!/usr/bin/env python3
"""Usage: encrypted_files.py DOTENVCTL. Encrypts, decrypts, and opens what the release encrypted."""

import json
import unittest

from verbs import MASK, Case


class Verbs(Case):
    def test_encrypt_and_decrypt(self) -> None:
        self.write(".env", "HOST=db\nURL=pg://${HOST}/shop\nNOTE_PLAIN=n\n")
        self.tool("encrypt HOST")
        self.assertEqual(self.read(".env").count("encrypted:"), 1)
        self.assertEqual((self.root / ".env.keys").stat().st_mode & 0o777, 0o600)
        self.tool("encrypt")
        self.assertEqual(self.read(".env").count("encrypted:"), 2)
        self.assertEqual(self.tool("run -- printenv URL"), "pg://db/shop\n")
        self.assertTrue(self.tool("get URL --no-decrypt").startswith("encrypted:"))
        self.assert_fits(json.loads(self.tool("explain HOST --format json")),
                         {"value": MASK, "secret": True, "encrypted": True})
        self.tool("decrypt HOST")
        self.assertEqual(self.read(".env").count("encrypted:"), 1)
        self.tool("decrypt")
        self.assertEqual(self.tool("get URL --no-decrypt --set HOST=ci"), "pg://ci/shop\n")

    def test_which_file(self) -> None:
        for flags in ["-f d/.env.ci", "--file d/.env.ci", "-C d --profile ci",
                      "--dir d --profile ci --dialect native --encoding utf-8 --case-sensitive",
                      "-f d/.env.ci --case-insensitive --max-file-size 4096 --limit max_files=9"]:
            self.write("d/.env.ci", "A=1\n")
            self.tool(f"encrypt {flags}")
            self.assertIn("encrypted:", self.read("d/.env.ci"))
            self.tool(f"decrypt {flags}")
            self.assertNotIn("encrypted:", self.read("d/.env.ci"))

    def test_what_stays_plain(self) -> None:
        self.write(".env", "A=1\nRUN=$(true)\n")
        self.tool("encrypt")
        self.tool("encrypt RUN", status=1)
        self.tool("encrypt --fail-on-warning", status=1)
        self.assertIn("RUN=$(true)\n", self.read(".env"))

    def test_set(self) -> None:
        self.tool("set --encrypt A first")
        self.tool("set A --stdin", "second\n")
        self.assertNotIn("second", self.read(".env"))
        self.assertEqual(self.tool("get A"), "second\n")


class StoredFiles(Case):
    def test_each_opens_whole(self) -> None:
        for name, values in self.restore("encrypt").items():
            self.assertEqual(json.loads(self.tool(f"print -f {name} --format json")), values)
            self.tool(f"check -f {name} --fail-on-warning")
            self.tool(f"decrypt -f {name}")
            self.assertNotIn("encrypted:", self.read(name))
            self.assertEqual(json.loads(self.tool(f"print -f {name} --format json")), values)

    def test_the_report(self) -> None:
        self.restore("encrypt")
        self.assert_matches_report("--profile production", "report.json")

    def test_keys_from_the_environment(self) -> None:
        values = self.restore("encrypt")
        keys = json.loads(self.tool("print -f .env.keys --format json"))
        (self.root / ".env.keys").unlink()
        self.tool("get DB_PASSWORD", status=1)
        self.assertEqual(self.tool("get DB_PASSWORD --profile production", "", 0, **keys),
                         values[".env.production"]["DB_PASSWORD"] + "\n")

    def test_the_stored_pair_takes_new_values(self) -> None:
        self.restore("encrypt")
        keys = self.read(".env.keys")
        self.tool("set --encrypt LATER value")
        self.assertEqual((self.tool("get LATER"), self.read(".env.keys")), ("value\n", keys))


if __name__ == "__main__":
    unittest.main()
