#!/usr/bin/env python3
"""Usage: check_service.py SERVICE. Runs docs/examples/service on loopback, as an operator would."""

import http.client
import queue
import signal
import subprocess
import sys
import tempfile
import threading
import time
import unittest
from pathlib import Path

SERVICE = Path(sys.argv.pop(1)).resolve()
EXAMPLE = Path(__file__).resolve().parents[2] / "docs/examples/service/.env.example"
PATIENCE = 30
MOST_ROUNDS = 600


class Service(unittest.TestCase):
    def setUp(self) -> None:
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.root = Path(scratch.name)
        self.log: list[str] = []
        self.lines: queue.Queue[str] = queue.Queue()

    def start(self, *words: str, **variables: str) -> None:
        self.process = subprocess.Popen([str(SERVICE), *words], cwd=self.root, text=True,
                                        env={"LISTEN_PORT": "0", **variables},
                                        stderr=subprocess.PIPE)
        self.reader = threading.Thread(target=self.read_log)
        self.reader.start()
        self.addCleanup(self.stop)
        self.port = int(self.wait_for("serving on port").split()[-1])

    def read_log(self) -> None:
        assert self.process.stderr
        with self.process.stderr as log:
            for line in log:
                self.log.append(line)
                self.lines.put(line)

    def stop(self) -> None:
        self.process.terminate()
        try:
            self.assertEqual(self.process.wait(PATIENCE), 0, self.log)
        finally:
            self.process.kill()
            self.reader.join()
        self.assertNotIn("zebra", "".join(self.log))

    def wait_for(self, text: str) -> str:
        try:
            return next(line for line in iter(lambda: self.lines.get(timeout=PATIENCE), None)
                        if text in line)
        except queue.Empty:
            self.fail(f"no {text!r} in {self.log}")

    def write(self, name: str, text: str) -> None:
        (self.root / name).parent.mkdir(exist_ok=True)
        (self.root / "draft").write_text(text)
        (self.root / "draft").replace(self.root / name)

    def greeting(self, token: str) -> str:
        """The answer, or nothing if the token is refused."""
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE)
        connection.request("GET", "/greeting", headers={"Authorization": f"Bearer {token}"})
        response = connection.getresponse()
        body = response.read().decode().strip()
        connection.close()
        self.assertIn(response.status, (200, 401))
        return body

    def release(self, number: int) -> None:
        self.write(f"{number}/.env", f"GREETING=release-{number}\nAPI_TOKEN_FILE=token\n")
        self.write(f"{number}/token", f"zebra-{number}\n")
        (self.root / "next").symlink_to(str(number))
        (self.root / "next").replace(self.root / "current")

    def test_a_token_never_meets_the_greeting_of_another_release(self) -> None:
        self.release(1)
        self.start("current")
        for new in (2, 3):
            self.release(new)
            for _ in range(MOST_ROUNDS):
                self.assertIn(self.greeting(f"zebra-{new - 1}"), ("", f"release-{new - 1}"))
                if answer := self.greeting(f"zebra-{new}"):
                    break
                time.sleep(PATIENCE / MOST_ROUNDS)
            self.assertEqual(answer, f"release-{new}")
            self.assertEqual(self.greeting(f"zebra-{new - 1}"), "")

    def test_it_rides_out_a_broken_file_and_a_rotation(self) -> None:
        self.write(".env", "GREETING=one\n")
        self.write("secrets/API_TOKEN", "zebra-1")
        self.start(CREDENTIALS_DIRECTORY="secrets")
        self.write(".env", "GREETING=two\nFEATURE_EXCITED=zebra\nSTYLE='open\n")
        self.wait_for(".env:2:17")
        self.process.send_signal(signal.SIGHUP)
        self.wait_for("kept the configuration on SIGHUP")
        self.assertEqual(self.greeting("zebra-1"), "one")

        self.write(".env", "GREETING=three\nFEATURE_EXCITED=on\n")
        self.wait_for("loads again")
        self.assertEqual(self.greeting("zebra-1"), "three!")
        self.write("secrets/API_TOKEN", "zebra-2")
        self.wait_for("API_TOKEN changed")
        self.assertEqual((self.greeting("zebra-1"), self.greeting("zebra-2")), ("", "three!"))

    def test_sighup_reloads(self) -> None:
        self.write(".env", "GREETING=one\nLISTEN_PORT=1\n")
        self.start(API_TOKEN="zebra", WATCH="false")
        self.write(".env", "GREETING=two\n")
        self.assertEqual(self.greeting("zebra"), "one")
        self.process.send_signal(signal.SIGHUP)
        self.wait_for("reloaded on SIGHUP")
        self.assertEqual(self.greeting("zebra"), "two")

    def test_it_logs_its_settings_and_what_needs_a_restart(self) -> None:
        self.write(".env", "API_TOKEN=zebra-1\nLISTEN_TIMEOUT=2s\n")
        self.start("--greeting", "ahoy")
        self.assertRegex("".join(self.log), r"GREETING +ahoy +--greeting\nSTYLE +text +default")
        self.write(".env", "API_TOKEN=zebra-2\nLISTEN_TIMEOUT=3s\nGREETING=lost\n")
        self.wait_for("LISTEN_TIMEOUT needs a restart")
        self.assertEqual(self.greeting("zebra-2"), "ahoy")

    def test_the_example_file_is_current(self) -> None:
        self.assertEqual(subprocess.check_output([SERVICE, "--print-example"], text=True),
                         EXAMPLE.read_text())


if __name__ == "__main__":
    unittest.main()
