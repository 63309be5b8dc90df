"""HTTP: who may ask, the page's own files, and each action's answer as JSON."""

import hmac
import json
import traceback
from collections.abc import Callable, Generator, Iterable, Mapping
from contextlib import closing
from dataclasses import dataclass
from http import HTTPStatus
from pathlib import Path
from typing import Any
from wsgiref.types import StartResponse, WSGIEnvironment

from shiftlang.diagnostics import InputError
from shiftlang.formats import html
from shiftlang.ui.live.request import BadRequest, Request

LOOPBACK = "127.0.0.1"

Json = dict[str, Any]
# A search tells of itself as it goes. To close its events is to cancel it.
Events = Generator[Json, None, None]
Action = Callable[[Request], Json | bytes | Events]

_STATIC = Path(__file__).with_name("static")
_TYPES = {
    ".html": "text/html",
    ".css": "text/css",
    ".js": "text/javascript",
    ".svg": "image/svg+xml",
}
_FILES = {path.name: path for path in _STATIC.iterdir() if path.suffix in _TYPES} | {
    "": _STATIC / "index.html",
    "page.css": Path(html.__file__).with_name("templates") / "page.css",
}
_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
)
_HEADERS = [
    ("Content-Security-Policy", _POLICY),
    ("X-Content-Type-Options", "nosniff"),
    ("Referrer-Policy", "same-origin"),
    ("Cross-Origin-Resource-Policy", "same-origin"),
    ("Cache-Control", "no-store"),
]
_Reply = tuple[HTTPStatus, str, Iterable[bytes]]


@dataclass(frozen=True)
class Site:
    """A WSGI application. Each path begins with the secret, so relative addresses carry it along.

    GET gives the page's files. POST runs an action on a JSON object.
    """

    actions: Mapping[str, Action]
    port: int
    secret: str

    @property
    def address(self) -> str:
        return f"http://{LOOPBACK}:{self.port}/{self.secret}/"

    def __call__(self, environ: WSGIEnvironment, start: StartResponse) -> Iterable[bytes]:
        status, kind, body = self._reply(environ)
        start(f"{status.value} {status.phrase}", [("Content-Type", kind), *_HEADERS])
        return body

    def _reply(self, environ: WSGIEnvironment) -> _Reply:
        secret, slash, name = environ["PATH_INFO"].removeprefix("/").partition("/")
        if not self._is_own_site(environ.get("HTTP_HOST", ""), environ.get("HTTP_ORIGIN")):
            return _refusal(HTTPStatus.FORBIDDEN, "This page answers no other site.")
        if not (slash and hmac.compare_digest(secret.encode(), self.secret.encode())):
            return _refusal(HTTPStatus.FORBIDDEN, "Open the whole address that `serve` printed.")
        match environ["REQUEST_METHOD"]:
            case "GET" if path := _FILES.get(name):
                return HTTPStatus.OK, f"{_TYPES[path.suffix]}; charset=utf-8", [path.read_bytes()]
            case "POST" if action := self.actions.get(name):
                return _run(action, environ["wsgi.input"].read())
        return _refusal(HTTPStatus.NOT_FOUND, "There is nothing at this address.")

    def _is_own_site(self, host: str, origin: str | None) -> bool:
        """Another site can point its name at this machine, but cannot hide that name."""
        port = "" if self.port == 80 else f":{self.port}"
        own = (f"{LOOPBACK}{port}", f"localhost{port}")
        return host in own and origin in (None, f"http://{host}")


def _run(action: Action, body: bytes) -> _Reply:
    try:
        answer = action(Request.parse(body))
    except Exception as error:
        status, said = _failure(error)
        return status, "application/json", [_line(said)]
    if isinstance(answer, bytes):
        return HTTPStatus.OK, "application/octet-stream", [answer]
    if isinstance(answer, dict):
        return HTTPStatus.OK, "application/json", [_line(answer)]
    return HTTPStatus.OK, "application/x-ndjson", _lines(answer)


def _lines(events: Events) -> Generator[bytes, None, None]:
    """The server closes this when it finds that the browser has hung up."""
    with closing(events):
        try:
            yield from map(_line, events)
        except Exception as error:
            yield _line(_failure(error)[1])


def _failure(error: Exception) -> tuple[HTTPStatus, Json]:
    if isinstance(error, InputError):
        said = (d.message + (f" Hint: {d.hint}." if d.hint else "") for d in error.diagnostics)
        return HTTPStatus.UNPROCESSABLE_ENTITY, {"error": " ".join(said).replace("?.", "?")}
    if isinstance(error, BadRequest):
        return HTTPStatus.BAD_REQUEST, {"error": str(error)}
    traceback.print_exception(error)
    fault = "This is a fault in shiftlang, not in your rules. The terminal has the details."
    return HTTPStatus.INTERNAL_SERVER_ERROR, {"error": fault}


def _refusal(status: HTTPStatus, why: str) -> _Reply:
    return status, "text/plain; charset=utf-8", [f"{why}\n".encode()]


def _line(data: Json) -> bytes:
    return f"{json.dumps(data)}\n".encode()
