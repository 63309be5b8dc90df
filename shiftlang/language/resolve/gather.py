"""Follow `use` and `demand from`: the only part of resolving that reads files."""

import os
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from shiftlang import limits
from shiftlang.diagnostics import InputError, Source, Span, input_error
from shiftlang.files import check_size, decode, fold, read_bytes
from shiftlang.language.resolve import values
from shiftlang.language.resolve.problems import EVERYTHING, UNKNOWN, Problems
from shiftlang.language.rulesets.catalog import rule_set
from shiftlang.language.syntax.parser import parse, too_long
from shiftlang.language.syntax.phrases import statement_word
from shiftlang.language.syntax.tree import Document, Node, Statement

Reader = Callable[[Path], bytes]


@dataclass(frozen=True)
class Entry:
    """A statement of the spec. `shipped_by` is the `use` line, for one in a shipped rule set."""

    statement: Statement
    shipped_by: Span | None = None

    @property
    def body(self) -> Node:
        return self.statement.body

    @property
    def span(self) -> Span:
        return self.statement.line.span

    @property
    def blame(self) -> Span:
        """The line of the user's own that brought this statement in."""
        return self.shipped_by or self.span


class Gathered:
    """The statements of a spec and of all that it includes, each file once, in reading order."""

    def __init__(self, source: Source, encoding: str | None, read: Reader | None) -> None:
        self.source = source
        self.encoding = encoding
        self.problems = Problems()
        self.entries: list[Entry] = []
        # Names that a line which did not parse may have declared.
        self.doubtful_names: set[str] = set()
        self.brought_in_by: dict[str, Span] = {}
        self._read = read
        self._seen: set[str] = set()
        self._rule_sets: set[str] = set()
        self._tokens = self._bytes = self._files = 0
        self._include(source, {self._identity(Path(source.name)): source.name}, None)

    def of_kind(self, *kinds: str) -> list[Entry]:
        return [entry for entry in self.entries if entry.body.kind in kinds]

    def path_in(self, token: Node) -> Path:
        """The file that a quoted name means, seen from the file that holds it."""
        path = Path(token.span.file).parent / values.text(token).replace("\\", "/")
        if self._read:
            return Path(os.path.normpath(path))
        decomposed = Path(unicodedata.normalize("NFD", str(path)))
        return decomposed if not os.path.exists(path) and os.path.exists(decomposed) else path

    def fetch(self, path: Path, span: Span) -> bytes:
        self._files += 1
        if self._files > limits.INCLUDED_FILES:
            message = f"The spec reads more than the limit of {limits.INCLUDED_FILES} files."
            raise input_error(message, span)
        if str(path) != self.source.name:
            self.brought_in_by.setdefault(str(path), span)
        try:
            if self._read is None and os.path.exists(path) and not os.path.isfile(path):
                raise input_error(f"{path} is not an ordinary file.")
            return fetch(path, self._read)
        except InputError as error:
            raise placed(error, span) from None

    def _identity(self, path: Path) -> str:
        on_disk = self._read is None and "\0" not in str(path)
        return os.path.realpath(path) if on_disk else os.path.normpath(path)

    def _include(self, source: Source, chain: dict[str, str], shipped_by: Span | None) -> None:
        """`chain` maps the identity of each file that led here, and of this one, to its name."""
        document = parse(source)
        self._tokens += document.size
        self.problems.files.append(source.name)
        self.problems.extend(document.diagnostics)
        self._note_damage(document)
        for statement in document.statements:
            self.entries.append(Entry(statement, shipped_by))
            if statement.body.kind == "use":
                with self.problems.guard(EVERYTHING):
                    self._use(statement.body, chain)

    def _use(self, use: Node, chain: dict[str, str]) -> None:
        target = use.children[1]
        if target.kind == "NAME":
            if fold(target.text) not in self._rule_sets:
                with self.problems.guard():
                    source = rule_set(target.text, target.span)
                    self._rule_sets.add(fold(target.text))
                    self.brought_in_by[source.name] = use.span
                    self._include(source, chain, use.span)
            return
        path = self.path_in(target)
        identity = self._identity(path)
        if identity in chain:
            circle = [*list(chain.values())[list(chain).index(identity) :], chain[identity]]
            message = f"This include is circular: {' -> '.join(circle)}."
            self.problems.add(message, target.span, "remove one of these `use` lines")
        elif len(chain) > limits.INCLUDE_DEPTH:
            message = f"Includes are nested deeper than the limit of {limits.INCLUDE_DEPTH}."
            raise input_error(message, target.span)
        elif identity not in self._seen:
            self._seen.add(identity)
            self._include(self._source(path, target.span), chain | {identity: str(path)}, None)

    def _source(self, path: Path, span: Span) -> Source:
        if self._tokens > limits.TOKENS:
            raise too_long(span)
        data = self.fetch(path, span)
        self._bytes += len(data)
        try:
            check_size(self._bytes, "All that the spec includes")
            return decode(data, str(path), self.encoding)
        except InputError as error:
            raise placed(error, span) from None

    def _note_damage(self, document: Document) -> None:
        for tokens in document.broken:
            words = [token.text for token in tokens if token.kind != "PREFER"]
            topic = statement_word(words[0]) if words else ""
            self.problems.damage(
                UNKNOWN if topic is None else EVERYTHING if topic == "use" else topic
            )
            if topic in (None, "shift", "shifts", "group", "template"):
                self.doubtful_names.update(map(fold, words[:3]))


def fetch(path: Path, read: Reader | None) -> bytes:
    if read is None:
        return read_bytes(path)
    try:
        data = read(path)
    except OSError as error:
        raise input_error(f"Cannot read {path}: {error.strerror or error}.") from None
    check_size(len(data), str(path))
    return data


def placed(error: InputError, span: Span) -> InputError:
    """The same error, at `span` where it has no place of its own."""
    return InputError(replace(each, span=each.span or span) for each in error.diagnostics)
