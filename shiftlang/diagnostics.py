"""Places in users' files, and problems found there, as data."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property


@dataclass(frozen=True)
class Source:
    """A file as read: decoded, with "\\n" line ends. `text` is empty for a binary file."""

    name: str
    text: str = field(default="", repr=False)

    @cached_property
    def lines(self) -> list[str]:
        return self.text.split("\n")


@dataclass(frozen=True)
class Span:
    """Part of one line. Both count from 1, and `end_column` is just past the last character."""

    source: Source
    line: int = 1
    column: int = 1
    end_column: int | None = None

    @property
    def file(self) -> str:
        return self.source.name

    @property
    def line_text(self) -> str:
        lines = self.source.lines
        return lines[self.line - 1] if self.line <= len(lines) else ""

    @property
    def text(self) -> str:
        end = None if self.end_column is None else self.end_column - 1
        return self.line_text[self.column - 1 : end]

    @property
    def words(self) -> str:
        """The text with single spaces."""
        return " ".join(self.text.split())

    def __str__(self) -> str:
        return f"{self.file}:{self.line}:{self.column}"


@dataclass(frozen=True)
class Related:
    """A second place that matters, such as the first of two declarations."""

    span: Span
    message: str


@dataclass(frozen=True)
class Diagnostic:
    """One problem. Without a span, the message itself names the file or the option."""

    message: str
    span: Span | None = None
    hint: str | None = None
    related: tuple[Related, ...] = ()

    def __str__(self) -> str:
        place = f"{self.span}: " if self.span else ""
        hint = f" (hint: {self.hint})" if self.hint else ""
        return f"{place}{self.message}{hint}"


class InputError(Exception):
    """Bad input of any kind, with every problem that was found in it."""

    def __init__(self, diagnostics: Iterable[Diagnostic]) -> None:
        self.diagnostics = tuple(diagnostics)
        super().__init__("\n".join(map(str, self.diagnostics)))


def input_error(message: str, span: Span | None = None, hint: str | None = None) -> InputError:
    return InputError([Diagnostic(message, span, hint)])
