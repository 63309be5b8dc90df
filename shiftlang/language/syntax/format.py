"""The formatter: one layout, with every comment and the order of statements kept."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

from rich.cells import cell_len

from shiftlang.diagnostics import InputError, Source, input_error
from shiftlang.language.syntax.layout import spaced, spelling
from shiftlang.language.syntax.parser import parse
from shiftlang.language.syntax.tree import Document, Node, Statement

_INDENT = "  "
_TABLE = "table"
# One very long cell sticks out, so that it does not pad every other line.
_WIDEST_COLUMN = 40


@dataclass
class _Line:
    """Neighbours with the same `family` have their cells aligned. A comment alone has no cells."""

    number: int
    cells: list[str]
    family: str | None = None
    depth: int = 0
    comment: str = ""

    @property
    def opens(self) -> bool:
        return bool(self.cells) and self.cells[-1].endswith("{")

    @property
    def closes(self) -> bool:
        return bool(self.cells) and self.cells[0].startswith("}")


def formatted(source: Source) -> str:
    """Raises InputError where the source does not parse."""
    document = parse(source)
    if document.diagnostics:
        raise InputError(document.diagnostics)
    text = _layout(document)
    again = parse(Source(source.name, text))
    if again.diagnostics or _content(again) != _content(document) or _layout(again) != text:
        hint = "this is a fault in shiftlang; please report it with the file"
        raise input_error(
            f"Formatting would change more than the layout of {source.name}.", hint=hint
        )
    return text


def _content(document: Document) -> tuple[list[list[tuple[str, str]]], list[str]]:
    statements = (each for statement in document.statements for each in statement.walk())
    nodes = (node for statement in statements for node in statement.nodes)
    words = [[(token.kind, spelling(token)) for token in node.tokens()] for node in nodes]
    return words, list(document.comments.values())


def _layout(document: Document) -> str:
    lines = _with_comments(document)
    texts: list[str] = []
    for _, run in groupby(_numbered_runs(lines, document.source), key=lambda pair: pair[0]):
        texts.extend(_aligned([line for _, line in run]))
    output = []
    for index, (line, text) in enumerate(zip(lines, texts, strict=True)):
        if index and _blank_between(lines[index - 1], line, document.source):
            output.append("")
        output.append(text)
    return "".join(f"{text}\n" for text in output)


def _lines(statement: Statement, depth: int = 0) -> Iterator[_Line]:
    line, body, table = statement.line, statement.body, statement.table
    if body.kind in ("shift", "leave", "template") and len(line.children) == 1:
        yield _Line(line.span.line, _declaration_cells(body), body.kind, depth)
    else:
        yield _Line(line.span.line, [spelling(line)], None, depth)
    if table and table.header:
        weekdays = ["", *map(spelling, table.header.children)]
        yield _Line(table.header.span.line, weekdays, _TABLE, depth + 1)
        for row in table.rows:
            yield _Line(row.span.line, list(map(spelling, row.children)), _TABLE, depth + 1)
    for inner in statement.inner:
        yield from _lines(inner, depth + 1)
    if end := table.end if table else statement.end:
        yield _Line(end.span.line, [spelling(end)], None, depth)


def _declaration_cells(body: Node) -> list[str]:
    label = body.find("STRING")
    rest = body.children[3 if label else 2 :]
    head = " ".join(map(spelling, body.children[:2]))
    return [head, spelling(label) if label else "", spaced(rest)]


def _with_comments(document: Document) -> list[_Line]:
    lines = [line for statement in document.statements for line in _lines(statement)]
    last_on_line = {line.number: line for line in lines}
    for number, comment in document.comments.items():
        if number in last_on_line:
            last_on_line[number].comment = comment
        else:
            lines.append(_Line(number, [], comment=comment))
    lines.sort(key=lambda line: line.number)
    # A comment stands with the line below it, or inside the braces that this line closes.
    family, depth = None, 0
    for line in reversed(lines):
        if line.cells:
            family, depth = line.family, line.depth + line.closes
        else:
            line.family, line.depth = family, depth
    return lines


def _blank_between(above: _Line, below: _Line, source: Source) -> bool:
    between = source.lines[above.number : below.number - 1]
    return not (above.opens or below.closes) and any(not text.strip() for text in between)


def _numbered_runs(lines: Sequence[_Line], source: Source) -> Iterator[tuple[int, _Line]]:
    run = 0
    for above, line in zip([None, *lines], lines, strict=False):
        parted = above and line.family != _TABLE and _blank_between(above, line, source)
        if not above or parted or line.family is None or line.family != above.family:
            run += 1
        yield run, line


def _aligned(run: Sequence[_Line]) -> Iterator[str]:
    gap = "  " if run[0].family == _TABLE else " "
    widths: dict[int, int] = {}
    for line in run:
        for column, cell in enumerate(line.cells):
            widths[column] = min(max(widths.get(column, 0), cell_len(cell)), _WIDEST_COLUMN)
    for line in run:
        cells = zip(line.cells, widths.values(), strict=False)
        code = gap.join(cell + " " * (width - cell_len(cell)) for cell, width in cells if width)
        yield _INDENT * line.depth + "  ".join(filter(None, (code.rstrip(" "), line.comment)))
