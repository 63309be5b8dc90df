"""Collect a spec's errors, and remember what they damaged so that none is reported twice."""

from collections.abc import Iterator
from contextlib import contextmanager

from shiftlang import limits
from shiftlang.diagnostics import Diagnostic, InputError, Related, Span

# The topics of a file that could not be read, and of a line that begins with no known word.
EVERYTHING, UNKNOWN = "*", "?"


class Consequence(Exception):
    """A statement cannot be resolved because of an error that is already reported."""


class Problems:
    def __init__(self) -> None:
        self.diagnostics: list[Diagnostic] = []
        self.files: list[str] = []
        self._damaged: set[str] = set()

    def add(self, message: str, span: Span, hint: str | None = None, *related: Related) -> None:
        self.extend((Diagnostic(message, span, hint, related),))

    def extend(self, diagnostics: tuple[Diagnostic, ...]) -> None:
        # A line that applies to several staffs is still one mistake.
        self.diagnostics += [each for each in diagnostics if each not in self.diagnostics]
        if len(self.diagnostics) > limits.DIAGNOSTICS:
            more = Diagnostic(f"Stopped after {limits.DIAGNOSTICS} errors.")
            raise InputError([*self._in_order()[: limits.DIAGNOSTICS], more])

    def damage(self, topic: str) -> None:
        """A topic is a statement's first word, or one of the two above."""
        self._damaged.add(topic)

    def damaged(self, *topics: str) -> bool:
        return not self._damaged.isdisjoint((EVERYTHING, *topics))

    @contextmanager
    def guard(self, topic: str = "") -> Iterator[None]:
        """Note an error in the block, and carry on after it."""
        try:
            yield
        except InputError as error:
            if len(self.diagnostics) > limits.DIAGNOSTICS:
                raise
            self.damage(topic)
            self.extend(error.diagnostics)
        except Consequence:
            self.damage(topic)

    def raise_any(self) -> None:
        if self.diagnostics:
            raise InputError(self._in_order())

    def _in_order(self) -> list[Diagnostic]:
        ranks = {name: rank for rank, name in enumerate(self.files)}

        def place(diagnostic: Diagnostic) -> tuple[int, int, int]:
            span = diagnostic.span
            return (ranks.get(span.file, len(ranks)), span.line, span.column) if span else (0, 0, 0)

        return sorted(self.diagnostics, key=place)


def clash(message: str, span: Span, hint: str, first: Span, note: str) -> InputError:
    return InputError([Diagnostic(message, span, hint, (Related(first, note),))])
