"""A real `shiftlang serve` in a folder of its own, and a real browser to look at it."""

import http.client
import json
import os
import shutil
import subprocess
import sys
from contextlib import closing, contextmanager
from pathlib import Path
from urllib.parse import urlsplit

ROOT = Path(__file__).parents[2]
# A browser that asks nothing of the network by itself.
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


def example(name):
    return (ROOT / "examples" / name).read_text("utf-8")


def chromium_path():
    return next(filter(None, map(shutil.which, ["chromium", "chromium-browser"])), None)


@contextmanager
def chromium():
    from playwright.sync_api import sync_playwright

    # Chromium will not start as root with its sandbox.
    as_root = hasattr(os, "geteuid") and os.geteuid() == 0
    with sync_playwright() as playwright:
        options = {"executable_path": chromium_path(), "chromium_sandbox": not as_root}
        with closing(playwright.chromium.launch(args=QUIET, **options)) as browser:
            yield browser


class Served:
    def __init__(self, spec, process):
        self.spec, self.process = spec, process
        self.address = process.stdout.readline().strip()
        self.url = urlsplit(self.address)

    @contextmanager
    def opened(self, method, path, body=None, headers=None):
        with closing(http.client.HTTPConnection(self.url.netloc, timeout=60)) as connection:
            connection.request(method, path, body, headers or {})
            with connection.getresponse() as response:
                yield response

    def status(self, method, path, body=None, **headers):
        with self.opened(method, path, body, headers) as response:
            return response.status

    @contextmanager
    def events(self, action, **body):
        """Leaving the block hangs up, as the page does to cancel a search."""
        with self.opened("POST", self.url.path + action, json.dumps({"job": "1"} | body)) as reply:
            yield map(json.loads, reply)

    def ask(self, action, **body):
        """The answer, or a search's last event."""
        with self.events(action, **body) as events:
            return list(events)[-1]


@contextmanager
def served(spec, *options, **popen):
    command = [sys.executable, "-m", "shiftlang", "serve", str(spec), "--no-browser", *options]
    with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, text=True, **popen) as process:
        try:
            yield Served(spec, process)
        finally:
            process.terminate()


SMALL = """\
title "Small"
crews 3
shift D 06:00-14:00
shift N 22:00-06:00
demand D 1
demand N 1
block work 2..5
forbid N D
"""
# A rota comes at once, but the windows are too long for any proof of the best.
ENDLESS = """\
crews 23
shift D 06:00-14:00
shift A 14:00-22:00
shift N 22:00-06:00
demand D 4..6
demand A 4..6
demand N 4..6
prefer count N 3 in any 11 days
prefer count D 4 in any 13 days
prefer count A 5 in any 17 days
prefer count off 5 in any 19 days
prefer block D, A, N 2..3
"""
