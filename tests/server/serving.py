"""The drivers' server on a free loopback port: in a thread, which is cheap, or as the real command."""

import http.client
import io
import json
import os
import socket
import subprocess
import sys
import time
from contextlib import closing, contextmanager
from threading import Thread
from typing import NamedTuple

from PIL import Image

from solver.files.folders import APP_FOLDER
from solver.server.app import make_app
from solver.server.serving import uvicorn_for
from solver.store.published import PublishedStore


class Answer(NamedTuple):
    status: int
    headers: http.client.HTTPMessage
    body: bytes

    @property
    def text(self):
        return self.body.decode()

    @property
    def json(self):
        return json.loads(self.body)

    @property
    def refusal(self):
        return self.status, self.json.get("error")


class Client:
    def __init__(self, port, host="127.0.0.1"):
        self.host, self.port, self.url = host, port, f"http://{host}:{port}"

    def ask(self, method, path, body=None, headers=None):
        with closing(http.client.HTTPConnection(self.host, self.port, timeout=60)) as connection:
            connection.request(method, path, body, headers or {})
            response = connection.getresponse()
            return Answer(response.status, response.headers, response.read())

    def get(self, path, headers=None):
        return self.ask("GET", path, None, headers)

    def post(self, path, body, headers=None):
        """A dict is sent as JSON."""
        return self.ask("POST", path, json.dumps(body) if isinstance(body, dict) else body, headers)


@contextmanager
def served(store=None, port=0):
    """Gives a Client."""
    server = uvicorn_for(make_app(store or PublishedStore(pooled=True)))
    with socket.create_server(("127.0.0.1", port)) as listener:
        client = Client(listener.getsockname()[1])
        thread = Thread(target=server.run, args=([listener],), daemon=True)
        thread.start()
        try:
            yield client
        finally:
            wait_until(lambda: server.started)
            server.should_exit = True
            thread.join()


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def listens(port, host="127.0.0.1"):
    with socket.socket() as probe:
        return probe.connect_ex((host, port)) == 0


def wait_until(condition, most_s=60):
    deadline = time.monotonic() + most_s
    while not (result := condition()):
        assert time.monotonic() < deadline, "It did not happen."
        time.sleep(0.02)
    return result


@contextmanager
def serve_command(port, *flags, log=subprocess.DEVNULL):
    """Gives the process, once it listens. It is killed at the end."""
    command = [sys.executable, "-m", "solver", "serve", f"--driver-port={port}", *flags]
    with subprocess.Popen(command, cwd=APP_FOLDER, env=os.environ, stdout=log, stderr=log) as process:
        try:
            wait_until(lambda: process.poll() is not None or listens(port))
            assert process.poll() is None
            yield process
        finally:
            process.kill()


def a_tap(**changes):
    """Red has finished its first order at 09:12, on the day of `tests.live.days.Office`."""
    return {"id": "1", "event": "done", "order": "a", "time": "2031-05-12T09:12:00+02:00"} | changes


def a_picture(kind="JPEG", size=(40, 30), mode="RGB", colour="red", **details):
    file = io.BytesIO()
    Image.new(mode, size, colour).save(file, kind, **details)
    return file.getvalue()
