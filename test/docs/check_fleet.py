#!/usr/bin/env python3
"""Usage: check_fleet.py SERVICE. Runs etcd and three copies of docs/examples/etcd on loopback."""

import base64
import http.client
import json
import signal
import socket
import subprocess
import sys
import tempfile
import threading
import time
import unittest
from collections.abc import Callable
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any

SERVICE = Path(sys.argv.pop(1)).resolve()
PATIENCE = 60
MOST_ROUNDS = 1200  # of any wait, so the number of requests is bounded too


def request(port: int, path: str, body: bytes | None = None) -> tuple[int, bytes]:
    connection = http.client.HTTPConnection("127.0.0.1", port, timeout=PATIENCE)
    try:
        connection.request("GET" if body is None else "POST", path, body)
        response = connection.getresponse()
        return response.status, response.read()
    finally:
        connection.close()


def wait_until(condition: Callable[[], object], what: str) -> None:
    for _ in range(MOST_ROUNDS):
        if condition():
            return
        time.sleep(PATIENCE / MOST_ROUNDS)
    raise AssertionError(f"waited in vain for {what}")


def encoded(text: str) -> str:
    return base64.b64encode(text.encode()).decode()


class Etcd:
    def __init__(self, directory: Path) -> None:
        self.directory = directory
        with socket.create_server(("127.0.0.1", 0)) as one:
            with socket.create_server(("127.0.0.1", 0)) as other:
                self.port, self.peer_port = one.getsockname()[1], other.getsockname()[1]
        self.start()

    def start(self) -> None:
        url, peer = f"http://127.0.0.1:{self.port}", f"http://127.0.0.1:{self.peer_port}"
        self.process = subprocess.Popen(
            ["etcd", f"--data-dir={self.directory}", f"--listen-client-urls={url}",
             f"--advertise-client-urls={url}", f"--listen-peer-urls={peer}",
             f"--initial-advertise-peer-urls={peer}", f"--initial-cluster=default={peer}",
             "--max-txn-ops=2000"], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        wait_until(self.is_healthy, "etcd")

    def is_healthy(self) -> bool:
        try:
            return request(self.port, "/health")[0] == 200
        except OSError:
            return False

    def stop(self) -> None:
        self.process.kill()
        self.process.wait()

    def call(self, name: str, message: dict[str, Any]) -> Any:
        status, body = request(self.port, f"/v3/kv/{name}", json.dumps(message).encode())
        assert status == 200, body
        return json.loads(body)

    def commit(self, prefix: str = "/shop/", **values: str) -> str:
        """Sets them in one transaction, and gives its revision."""
        puts = [{"request_put": {"key": encoded(prefix + key), "value": encoded(value)}}
                for key, value in values.items()]
        return str(self.call("txn", {"success": puts})["header"]["revision"])


class Relay(ThreadingHTTPServer):
    """Stands between a service and etcd, to count its requests and to act between two pages."""

    def __init__(self, etcd: Etcd) -> None:
        relay = self
        self.polls = self.pages = 0
        self.before_later_page: list[Callable[[], object]] = []
        self.false_answer: bytes | None = None

        class Handler(BaseHTTPRequestHandler):
            def do_POST(self) -> None:
                body = self.rfile.read(int(self.headers["Content-Length"]))
                message = json.loads(body)
                relay.polls += "keys_only" in message
                relay.pages += "keys_only" not in message
                if message["key"] != encoded("/shop/") and relay.before_later_page:
                    relay.before_later_page.pop()()
                status, answer = request(etcd.port, self.path, body)
                self.send_response(status)
                self.end_headers()
                self.wfile.write(relay.false_answer or answer)

            def log_message(self, *_: Any) -> None:
                pass

        super().__init__(("127.0.0.1", 0), Handler)
        threading.Thread(target=self.serve_forever, daemon=True).start()


class Service:
    def __init__(self, directory: Path, name: str, etcd_port: int) -> None:
        self.log_file = directory / name
        with self.log_file.open("w") as log:
            self.process = subprocess.Popen([SERVICE, f"http://127.0.0.1:{etcd_port}", "/shop/"],
                                            cwd=directory, env={"LISTEN_PORT": "0"}, stderr=log)

    def log(self) -> str:
        return self.log_file.read_text()

    def wait_for(self, text: str, times: int = 1) -> None:
        wait_until(lambda: self.log().count(text) >= times, f"{text!r} in {self.log_file.name}")

    def database(self) -> str:
        self.wait_for("serving on port")
        port = int(self.log().split("serving on port")[1].split()[0])
        return request(port, "/database")[1].decode()


class Fleet(unittest.TestCase):
    def setUp(self) -> None:
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.root = Path(scratch.name)
        self.etcd = Etcd(self.root / "etcd")
        self.addCleanup(self.etcd.stop)
        self.etcd.commit(DB_HOST="db1", DB_PORT="1", EMPTY="")
        self.etcd.commit("/shop0/", DB_HOST="another-program")
        self.fleet: list[Service] = []

    def start(self, count: int, port: int) -> None:
        for number in range(count):
            self.fleet.append(Service(self.root, f"log{number}", port))
            self.addCleanup(self.stop, self.fleet[-1])
        self.follow("db1:1")

    def start_behind_relay(self) -> Relay:
        relay = Relay(self.etcd)
        self.addCleanup(relay.server_close)
        self.addCleanup(relay.shutdown)
        self.start(1, relay.server_port)
        return relay

    def stop(self, service: Service) -> None:
        service.process.terminate()
        try:
            self.assertEqual(service.process.wait(PATIENCE), 0, service.log())
        finally:
            service.process.kill()
        self.assertNotIn("zebra", service.log())

    def follow(self, new: str, *allowed: str) -> None:
        """Waits until all serve `new`. Meanwhile each must serve that, or one of `allowed`."""
        def have_arrived() -> bool:
            answers = {service.database() for service in self.fleet}
            self.assertLessEqual(answers, {new, *allowed})
            return answers == {new}
        wait_until(have_arrived, new)

    def wait_for(self, text: str, times: int = 1) -> None:
        for service in self.fleet:
            service.wait_for(text, times)

    def test_all_follow_transactions_and_ride_out_faults(self) -> None:
        self.start(3, self.etcd.port)
        self.etcd.commit(DB_HOST="db2", DB_PORT="2")
        self.follow("db2:2", "db1:1")

        self.etcd.commit(DB_HOST="db3", DB_PORT="zebra")
        self.wait_for("etcd:/shop/DB_PORT: error: Invalid value for DB_PORT")
        self.follow("db2:2")
        self.etcd.commit(DB_PORT="3")
        self.follow("db3:3", "db2:2")
        self.wait_for("loads again")

        self.etcd.stop()
        self.wait_for("Cannot read the source etcd:/shop/: it cannot be reached")
        self.follow("db3:3")
        self.etcd.start()
        self.wait_for("loads again", 2)
        self.etcd.commit(DB_HOST="db4", DB_PORT="4")
        self.follow("db4:4", "db3:3")

        # The newest revision under the prefix stays the same here.
        self.etcd.call("deleterange", {"key": encoded("/shop/DB_PORT")})
        self.follow("db4:5432", "db4:4")

    def test_an_etcd_that_hangs_holds_up_nothing(self) -> None:
        self.start(1, self.etcd.port)
        self.etcd.process.send_signal(signal.SIGSTOP)
        self.wait_for("it did not answer in time")
        self.follow("db1:1")
        self.stop(self.fleet[0])

    def test_pages_are_of_one_revision(self) -> None:
        # These sort between DB_HOST and DB_PORT, which are then two pages apart.
        self.etcd.commit(**{f"DB_K{number}": "x" for number in range(1100)})
        relay = self.start_behind_relay()
        self.assertEqual(relay.pages, 3)
        relay.before_later_page.append(lambda: self.etcd.commit(DB_HOST="db3", DB_PORT="3"))
        self.etcd.commit(DB_HOST="db2", DB_PORT="2")
        self.follow("db3:3", "db1:1", "db2:2")

        relay.before_later_page.append(lambda: self.etcd.call(
            "compaction", {"revision": self.etcd.commit(DB_HOST="db5", DB_PORT="5")}))
        self.etcd.commit(DB_HOST="db4", DB_PORT="4")
        self.wait_for("has been compacted")
        self.follow("db5:5", "db3:3")

    def test_other_keys_cause_no_read_and_a_stranger_empties_nothing(self) -> None:
        relay = self.start_behind_relay()
        self.etcd.commit("/other/", DB_HOST="x")
        polls = relay.polls
        wait_until(lambda: relay.polls >= polls + 2, "two polls")
        self.assertEqual(relay.pages, 1)
        relay.false_answer = b"{}"
        self.wait_for("not as etcd does")
        self.follow("db1:1")


if __name__ == "__main__":
    unittest.main()
