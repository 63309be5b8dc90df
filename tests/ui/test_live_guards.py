"""Whom the live page's server answers, and which files it touches. All over plain HTTP."""

import json
import os
import signal
import socket
import subprocess

import pytest

from shiftlang import loads, solve
from shiftlang.ui.live.server import REQUEST_BYTES
from tests.ui.commands import run
from tests.ui.live import ENDLESS, SMALL, served

posix = pytest.mark.skipif(os.name != "posix", reason="needs links, pipes and signals")
SAVED = SMALL + 'use "../named.shift"\n'
ANSWER = {"rota": {"rows": solve(loads(SMALL)).rota.rows, "staff_rows": []}}


@pytest.fixture(scope="module")
def running(tmp_path_factory):
    outside = tmp_path_factory.mktemp("outside")
    (outside / "own").mkdir()
    (outside / "named.shift").write_text("block off 1..5\n")
    (outside / "private.shift").write_text("private words\n")
    (outside / "own" / "small.shift").write_text(SAVED)
    with served(outside / "own" / "small.shift") as server:
        yield server


@pytest.fixture
def server(running):
    for path in running.spec.parent.iterdir():
        path.unlink()
    running.spec.write_text(SAVED)
    return running


def version(server):
    return server.ask("file")["version"]


def test_it_listens_on_loopback_and_every_request_needs_the_secret(server):
    assert server.url.hostname == "127.0.0.1"
    secret = server.url.path.strip("/")
    assert len(secret) >= 32
    for method, name in [("GET", ""), ("GET", "main.js"), ("POST", "file")]:
        assert server.status(method, f"/{secret}/{name}", "{}") == 200
        for wrong in ("", "/", f"/{secret[:-1]}", f"/{secret}x", "/%C3%A9"):
            assert server.status(method, f"{wrong}/{name}", "{}") == 403


def test_a_foreign_host_or_origin_is_refused(server):
    path, port = server.url.path + "file", server.url.port
    own = f"localhost:{port}"
    assert server.status("POST", path, "{}", Host=own, Origin=f"http://{own}") == 200
    for host in ("other.example", f"other.example:{port}", f"localhost.other.example:{port}", ""):
        assert server.status("POST", path, "{}", Host=host) == 403
    for origin in ("null", "http://other.example", "http://127.0.0.1:1", f"https://{own}"):
        assert server.status("POST", path, "{}", Origin=origin) == 403


def test_only_the_pages_own_files_are_served_under_a_strict_policy(server):
    for name in ("small.shift", "../web.py", "%2e%2e/web.py", "file"):
        assert server.status("GET", server.url.path + name) == 404
    with server.opened("GET", server.url.path) as response:
        policy = response.headers["Content-Security-Policy"]
    assert policy.startswith("default-src 'none';")
    assert "frame-ancestors 'none'" in policy
    assert "unsafe" not in policy


def test_a_request_has_a_size_limit(server):
    too_much = {"Content-Length": str(REQUEST_BYTES + 1)}
    assert server.status("POST", server.url.path + "solve", **too_much) == 413


def test_a_malformed_request_is_no_fault_of_the_server(server):
    def status(action, body):
        return server.status("POST", server.url.path + action, body)

    for body in ("", "[]", "[" * 100_000, '{"text": 1}', b"\xff"):
        assert status("judge", body) == 400
    rows = ANSWER["rota"]["rows"]
    for wrong in ([], [[]], rows[:2], [*rows[:2], ["D"]], [["X"] * 7] * 3):
        answer = {"rota": {"rows": wrong, "staff_rows": []}}
        assert status("judge", json.dumps({"text": SMALL, "answer": answer})) == 422
    assert (
        "outside the rota"
        in server.ask("repair", text=SMALL, answer=ANSWER, pins=[[3, 0]])["error"]
    )


@posix
def test_typed_text_reads_its_folder_and_what_the_saved_spec_names(server):
    folder = server.spec.parent
    private = folder.parent / "private.shift"
    (folder / "near.shift").write_text("block off 1..4\n")
    (folder / "relay.shift").write_text('use "../private.shift"\n')
    (folder / "link.shift").symlink_to(private)
    (folder / "up").symlink_to(folder.parent)
    os.mkfifo(folder / "pipe.shift")

    def outcome(line):
        return json.dumps(server.ask("solve", text=f"{SMALL}{line}\n"))

    assert "meets every rule" in outcome('use "near.shift"\nuse "../named.shift"')
    assert "not an ordinary file" in outcome('use "pipe.shift"')
    names = ["../private.shift", "..\\private.shift", "../absent.shift", private]
    for name in (*names, "link.shift", "up/private.shift", "relay.shift"):
        assert "reads no new file outside" in (said := outcome(f'use "{name}"'))
        assert "private words" not in said
    assert "reads no new file outside" in outcome('demand from "../private.shift"')


def test_saving_a_line_does_not_make_its_file_readable(server):
    text = SMALL + 'use "../private.shift"\n'
    assert "outside" in server.ask("save-spec", text=text, version=version(server))["error"]
    assert server.spec.read_text() == SAVED


def test_a_change_made_elsewhere_is_replaced_only_by_its_version(server):
    stale, rota = version(server), server.spec.with_suffix(".rota")
    server.spec.write_text(SMALL + "# theirs\n")
    rota.write_text("theirs\n")
    for action, path, body in [
        ("save-spec", server.spec, {"text": SMALL}),
        ("save-rota", rota, {"text": SMALL, "answer": ANSWER}),
    ]:
        for wrong in (stale, None):
            refused = server.ask(action, version=wrong, **body)
            assert not refused["saved"]
            assert "theirs" in path.read_text()
        assert server.ask(action, version=refused["version"], **body)["saved"]
        assert "theirs" not in path.read_text()
    assert set(server.spec.parent.iterdir()) == {server.spec, rota}


@posix
def test_a_rota_that_is_a_link_is_neither_read_nor_written(server):
    elsewhere = server.spec.parent.parent / "new.txt"
    server.spec.with_suffix(".rota").symlink_to(elsewhere)
    for action in ("saved-rota", "save-rota"):
        assert "is a link" in server.ask(action, text=SMALL, answer=ANSWER)["error"]
    assert not elsewhere.exists()


@pytest.mark.parametrize(
    ("mark", "codec", "end"),
    [("", "cp1252", "\r\n"), ("\ufeff", "utf-8", "\n"), ("\ufeff", "utf-16-be", "\r\n")],
)
def test_saving_keeps_the_encoding_and_line_ends(server, mark, codec, end):
    server.spec.write_bytes(f"{mark}# Früh{end}crews 3{end}".encode(codec))
    file = server.ask("file")
    assert file["text"] == "# Früh\ncrews 3\n"
    server.ask("save-spec", text="# Spät\ncrews 4\n", version=file["version"])
    assert server.spec.read_bytes() == f"{mark}# Spät{end}crews 4{end}".encode(codec)


def test_bad_arguments_are_errors(tmp_path):
    assert "no folder" in run(f"serve {tmp_path}/absent/a.shift", status=2).stderr
    assert "where a spec is needed" in " ".join(run("serve a.rota", status=2).stderr.split())
    with socket.create_server(("127.0.0.1", 0)) as taken:
        command = f"serve {tmp_path}/a.shift --port {taken.getsockname()[1]}"
        assert "Cannot listen on port" in run(command, status=2).stderr


@posix
@pytest.mark.parametrize("how", ["Ctrl-C", "killed"])
def test_no_worker_outlives_the_server(tmp_path, how):
    def as_in_a_terminal():
        os.setsid()
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    popen = {"stderr": subprocess.PIPE, "preexec_fn": as_in_a_terminal}
    with (
        served(tmp_path / "a.shift", **popen) as server,
        server.events("solve", text=ENDLESS) as events,
    ):
        next(event for event in events if "verdict" in event)
        if how == "killed":
            server.process.kill()
        else:
            os.killpg(server.process.pid, signal.SIGINT)
        # The workers share these pipes, which close only when the last has ended.
        _, errors = server.process.communicate(timeout=20)
    assert "Traceback" not in errors
    assert server.process.returncode == (-signal.SIGKILL if how == "killed" else 130)
