"""Follow `use` and `demand from`: the only part of resolving that reads files."""

import os
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import Path

from shiftlang import limits
from shiftlang.diagnostics import InputError, Source, Span, input_error
from shiftlang.files import check_size, decode, fold, on_disk, read_bytes, read_ordinary
from shiftlang.language.resolve import values
from shiftlang.language.resolve.problems import EVERYTHING, UNKNOWN, Problems
from shiftlang.language.rulesets.catalog import rule_set
from shiftlang.language.syntax.layout import spelling
from shiftlang.language.syntax.parser import parse, too_long
from shiftlang.language.syntax.phrases import statement_word
from shiftlang.language.syntax.tree import Document, Node, Statement

Reader = Callable[[Path], bytes]


# These are about the whole spec, so they are not written inside a staff.
SPEC_WIDE = (
    *("title", "week_start", "shift", "leave", "group"),
    *("slot", "template", "calls", "shrinkage"),
)


@dataclass(frozen=True, eq=False)
class Entry:
    """A statement of the spec, and the name of the staff that it stands in.

    `shipped_by` is the `use` line, for a statement of a shipped rule set.
    """

    statement: Statement
    shipped_by: Span | None = None
    staff: str | None = None

    @property
    def inner(self) -> list["Entry"]:
        return [replace(self, statement=statement) for statement in self.statement.inner]

    @property
    def word(self) -> str:
        """How messages call its kind of statement: `pattern`, `fixed rows`."""
        two_words = self.body.kind in ("week_start", "fixed_rows", "one_of")
        return " ".join(map(spelling, islice(self.body.tokens(), 1 + two_words)))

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
    """The statements of a spec and of all that it includes, in reading order.

    A file counts once, or once for each staff where only staffs use it. The rules of a `one of`
    are not entries of their own.
    """

    def __init__(self, source: Source, encoding: str | None, read: Reader | None) -> None:
        self.source = source
        self.encoding = encoding
        self.problems = Problems()
        self.entries: list[Entry] = []
        # Names that a line which did not parse may have declared.
        self.doubtful_names: set[str] = set()
        self.brought_in_by: dict[str, Span] = {}
        self._read = read
        self._documents: dict[str, Document] = {}
        self._used: set[tuple[str, str | None]] = set()
        self._staffs: set[str] = set()
        self._tokens = self._bytes = self._files = 0
        document = self._parsed(source)
        self._include(document, {self._identity(Path(source.name)): source.name})
        outside = {
            id(entry.statement): entry for entry in reversed(self.entries) if not entry.staff
        }
        self.entries = [e for e in self.entries if outside.get(id(e.statement), e) is e]

    def of_kind(self, *kinds: str) -> list[Entry]:
        return [entry for entry in self.entries if entry.body.kind in kinds]

    def path_in(self, token: Node) -> Path:
        """The file that a quoted name means, seen from the file that holds it."""
        path = Path(token.span.file).parent / values.text(token).replace("\\", "/")
        return Path(os.path.normpath(path)) if self._read else on_disk(path)

    def fetch(self, path: Path, span: Span) -> bytes:
        self._files += 1
        if self._files > limits.INCLUDED_FILES:
            message = f"The spec reads more than the limit of {limits.INCLUDED_FILES} files."
            raise input_error(message, span)
        if str(path) != self.source.name:
            self.brought_in_by.setdefault(str(path), span)
        try:
            return fetch(path, self._read or read_ordinary)
        except InputError as error:
            raise placed(error, span) from None

    def _identity(self, path: Path) -> str:
        is_real = self._read is None and "\0" not in str(path)
        return os.path.realpath(path) if is_real else os.path.normpath(path)

    def _parsed(self, source: Source) -> Document:
        document = parse(source)
        self.problems.files.append(source.name)
        self.problems.extend(document.diagnostics)
        self._note_damage(document)
        return document

    def _include(
        self,
        document: Document,
        chain: dict[str, str],
        staff: str | None = None,
        shipped_by: Span | None = None,
    ) -> None:
        """`chain` maps the identity of each file that led here, and of this one, to its name."""
        self._tokens += document.size
        for statement in document.statements:
            home = None if statement.body.kind in SPEC_WIDE else staff
            self._add(Entry(statement, shipped_by, home), chain)

    def _add(self, entry: Entry, chain: dict[str, str]) -> None:
        with self.problems.guard(EVERYTHING):
            if entry.staff and entry.body.kind == "staff":
                hint = f"close `staff {entry.staff}` with `}}` before this line"
                raise input_error("A staff cannot stand inside another staff.", entry.span, hint)
            self.entries.append(entry)
            if entry.body.kind == "use":
                self._use(entry, chain)
            elif entry.body.kind == "staff":
                self._add_staff(entry, chain)

    def _add_staff(self, entry: Entry, chain: dict[str, str]) -> None:
        name = entry.body.get("NAME").text
        if fold(name) in self._staffs:
            self.problems.damage(EVERYTHING)
            return
        self._staffs.add(fold(name))
        for inner in entry.inner:
            if inner.body.kind in SPEC_WIDE:
                message = f"`{inner.word}` is for the whole spec, so it cannot stand in a staff."
                self.problems.add(message, inner.span, f"move it above `staff {name}`")
                self._add(inner, chain)
            else:
                self._add(replace(inner, staff=name), chain)

    def _use(self, entry: Entry, chain: dict[str, str]) -> None:
        target = entry.body.children[1]
        if self._tokens > limits.TOKENS:
            raise too_long(target.span)
        if target.kind == "NAME":
            with self.problems.guard():
                source = rule_set(target.text, target.span)
                self.brought_in_by.setdefault(source.name, entry.body.span)
                if document := self._unused(source.name, entry.staff, lambda: source):
                    self._include(document, chain, entry.staff, entry.body.span)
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
        elif found := self._unused(identity, entry.staff, lambda: self._source(path, target.span)):
            self._include(found, chain | {identity: str(path)}, entry.staff)

    def _unused(
        self, identity: str, staff: str | None, read: Callable[[], Source]
    ) -> Document | None:
        """A file's statements, unless they already apply to this staff."""
        if (identity, staff) in self._used or (identity, None) in self._used:
            return None
        self._used.add((identity, staff))
        if identity not in self._documents:
            self._documents[identity] = self._parsed(read())
        return self._documents[identity]

    def _source(self, path: Path, span: Span) -> Source:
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
                UNKNOWN if topic is None else EVERYTHING if topic in ("use", "staff") else topic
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
