"""The Language Server Protocol, on pygls."""

import re
from collections.abc import Iterator
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

from lsprotocol import types
from pygls.lsp.server import LanguageServer
from pygls.uris import to_fs_path

from shiftlang.diagnostics import Diagnostic, InputError, Span
from shiftlang.files import source_of
from shiftlang.language.rulesets.catalog import path_of
from shiftlang.language.syntax.format import formatted
from shiftlang.ui.lsp.analysis import Analysis
from shiftlang.ui.lsp.positions import Positions

At = types.HoverParams | types.DefinitionParams | types.CompletionParams


class _Editor:
    """The open documents, as they are at one request."""

    def __init__(self, server: LanguageServer) -> None:
        self._codec = server.workspace.position_codec
        documents = server.workspace.text_documents.values()
        self.uris = {_path(document.uri): document.uri for document in documents}
        self.buffers = {_path(document.uri): document.source for document in documents}

    def positions(self, path: Path, fallback: str = "") -> Positions:
        return Positions(re.split("\r\n|\r|\n", self.buffers.get(path, fallback)), self._codec)

    def location(self, span: Span) -> types.Location:
        path = path_of(span.file)
        uri = self.uris.get(path) or path.absolute().as_uri()
        return types.Location(uri, self.positions(path, span.source.text).range(span))

    def at(self, params: At) -> tuple[Analysis, int, int] | None:
        path = _path(params.text_document.uri)
        try:
            analysis = Analysis(path, self.buffers)
        except InputError:
            return None
        column = self.positions(path, analysis.source.text).column(params.position)
        return analysis, params.position.line + 1, column

    def diagnostics(self, path: Path) -> Iterator[types.Diagnostic]:
        """An error in another file shows on the line that brings that file in."""
        try:
            analysis = Analysis(path, self.buffers)
        except InputError as error:
            yield from (self._shown(problem, None) for problem in error.diagnostics)
            return
        for problem in analysis.diagnostics():
            place = problem.span
            while place and place.file != str(path):
                place = analysis.gathered.brought_in_by.get(place.file)
            if place or analysis.gathered.source.name == str(path):
                yield self._shown(problem, place)

    def _shown(self, problem: Diagnostic, place: Span | None) -> types.Diagnostic:
        message = problem.message + (f"\nHint: {problem.hint}" if problem.hint else "")
        related = [(each.span, each.message) for each in problem.related]
        if problem.span and problem.span != place:
            message = f"In {Path(problem.span.file).name}, line {problem.span.line}: {message}"
            related.insert(0, (problem.span, problem.message))
        top = types.Position(0, 0)
        return types.Diagnostic(
            self.location(place).range if place else types.Range(top, top),
            message,
            severity=types.DiagnosticSeverity.Error,
            source="shiftlang",
            related_information=[
                types.DiagnosticRelatedInformation(self.location(span), note)
                for span, note in related
            ],
        )


def _path(uri: str) -> Path:
    """A document that is not on disk gets a name of its own all the same."""
    return Path(to_fs_path(uri) or uri.replace("/", "_"))


def _publish(ls: LanguageServer, params: object) -> None:
    """Any open document may include the one that changed."""
    editor = _Editor(ls)
    for path, uri in editor.uris.items():
        found = list(editor.diagnostics(path))
        ls.text_document_publish_diagnostics(types.PublishDiagnosticsParams(uri, found))


def _close(ls: LanguageServer, params: types.DidCloseTextDocumentParams) -> None:
    cleared = types.PublishDiagnosticsParams(params.text_document.uri, [])
    ls.text_document_publish_diagnostics(cleared)
    _publish(ls, params)


def _format(ls: LanguageServer, params: types.DocumentFormattingParams) -> list[types.TextEdit]:
    editor, path = _Editor(ls), _path(params.text_document.uri)
    old = editor.buffers.get(path, "")
    try:
        new = formatted(source_of(old, str(path)))
    except InputError:
        return []
    if "\r\n" in old:
        new = new.replace("\n", "\r\n")
    return [] if new == old else [types.TextEdit(editor.positions(path).whole(), new)]


def _complete(ls: LanguageServer, params: types.CompletionParams) -> list[types.CompletionItem]:
    asked = _Editor(ls).at(params)
    kinds = types.CompletionItemKind
    return [
        types.CompletionItem(
            each.word, kind=kinds.Variable if each.is_name else kinds.Keyword, detail=each.detail
        )
        for each in (asked[0].suggestions(*asked[1:]) if asked else ())
    ]


def _hover(ls: LanguageServer, params: types.HoverParams) -> types.Hover | None:
    editor = _Editor(ls)
    asked = editor.at(params)
    if not asked or not (found := asked[0].hover(*asked[1:])):
        return None
    content = types.MarkupContent(types.MarkupKind.Markdown, found[0])
    return types.Hover(content, editor.location(found[1]).range)


def _define(ls: LanguageServer, params: types.DefinitionParams) -> types.Location | None:
    editor = _Editor(ls)
    asked = editor.at(params)
    span = asked[0].definition(*asked[1:]) if asked else None
    return editor.location(span) if span else None


def serve() -> None:
    try:
        number = version("shiftlang")
    except PackageNotFoundError:
        number = "source"
    server = LanguageServer(
        "shiftlang", number, text_document_sync_kind=types.TextDocumentSyncKind.Full
    )
    for event in (
        types.TEXT_DOCUMENT_DID_OPEN,
        types.TEXT_DOCUMENT_DID_CHANGE,
        types.TEXT_DOCUMENT_DID_SAVE,
    ):
        server.feature(event)(_publish)
    server.feature(types.TEXT_DOCUMENT_DID_CLOSE)(_close)
    server.feature(types.TEXT_DOCUMENT_FORMATTING)(_format)
    server.feature(types.TEXT_DOCUMENT_COMPLETION)(_complete)
    server.feature(types.TEXT_DOCUMENT_HOVER)(_hover)
    server.feature(types.TEXT_DOCUMENT_DEFINITION)(_define)
    server.start_io()
