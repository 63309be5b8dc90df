"""The syntax tree. It keeps every token and comment, each with its place."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from shiftlang.diagnostics import Diagnostic, Source, Span


@dataclass(frozen=True, slots=True)
class Node:
    """`kind` names a rule (lower case) or a token (upper case) of grammar/shift.lark."""

    kind: str
    span: Span
    children: tuple["Node", ...] = ()

    @property
    def text(self) -> str:
        return self.span.text

    def find(self, *kinds: str) -> "Node | None":
        return next((child for child in self.children if child.kind in kinds), None)

    def get(self, *kinds: str) -> "Node":
        """A child that the grammar requires."""
        child = self.find(*kinds)
        assert child is not None
        return child

    def all(self, *kinds: str) -> list["Node"]:
        return [child for child in self.children if child.kind in kinds]

    def tokens(self) -> Iterator["Node"]:
        if not self.children:
            yield self
        for child in self.children:
            yield from child.tokens()


@dataclass(frozen=True)
class Table:
    """A part is missing only where the document has an error for it."""

    header: Node | None
    rows: tuple[Node, ...]
    end: Node | None
    whole: bool


@dataclass(frozen=True)
class Statement:
    """`line` holds `prefer`, the body, and any weight and priority.

    A `staff` or a `one of` has `inner` statements, and an `end` unless its `}` is in error.
    """

    line: Node
    table: Table | None = None
    inner: tuple["Statement", ...] = ()
    end: Node | None = None

    @property
    def prefer(self) -> Node | None:
        return self.line.find("prefer")

    @property
    def body(self) -> Node:
        return self.line.children[1 if self.prefer else 0]

    @property
    def nodes(self) -> list[Node]:
        """Its own lines: all but those of the inner statements."""
        table = self.table
        below = [table.header, *table.rows, table.end] if table else [self.end]
        return [self.line, *filter(None, below)]

    def walk(self) -> Iterator["Statement"]:
        """This statement, and all those inside it."""
        yield self
        for statement in self.inner:
            yield from statement.walk()

    @property
    def options(self) -> list[Node]:
        return [
            each for node in (self.body, *self.nodes) for each in node.all("weight", "priority")
        ]


@dataclass(frozen=True)
class Document:
    """`comments` go by line. `broken` holds the tokens of each statement that did not parse."""

    source: Source
    statements: tuple[Statement, ...]
    comments: Mapping[int, str]
    broken: tuple[Sequence[Node], ...]
    diagnostics: tuple[Diagnostic, ...]
    size: int


def covering(nodes: Sequence[Node]) -> Span:
    """From the first node to the last one that is on the same line."""
    first = nodes[0].span
    last = next(node.span for node in reversed(nodes) if node.span.line == first.line)
    return Span(first.source, first.line, first.column, last.end_column)
