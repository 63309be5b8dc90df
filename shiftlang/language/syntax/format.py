"""The formatter: one layout, with every comment and the order of statements kept."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

from rich.cells import cell_len

from shiftlang.diagnostics import InputError, Source, input_error
from shiftlang.language.syntax.layout import spelling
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
    comment: str = ""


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
    nodes = (node for statement in document.statements for node in statement.nodes)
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


def _lines(statement: Statement) -> Iterator[_Line]:
    line, body, table = statement.line, statement.body, statement.table
    if body.kind in ("shift", "template") and len(line.children) == 1:
        yield _Line(line.span.line, _declaration_cells(body), body.kind)
    else:
        yield _Line(line.span.line, [spelling(line)])
    if table and table.header and table.end:
        yield _Line(table.header.span.line, ["", *map(spelling, table.header.children)], _TABLE)
        for row in table.rows:
            yield _Line(row.span.line, list(map(spelling, row.children)), _TABLE)
        yield _Line(table.end.span.line, [spelling(table.end)])


def _declaration_cells(body: Node) -> list[str]:
    label = body.find("STRING")
    rest = body.children[3 if label else 2 :]
    head = " ".join(map(spelling, body.children[:2]))
    return [head, spelling(label) if label else "", " ".join(map(spelling, rest))]


def _with_comments(document: Document) -> list[_Line]:
    lines = [line for statement in document.statements for line in _lines(statement)]
    last_on_line = {line.number: line for line in lines}
    for number, comment in document.comments.items():
        if number in last_on_line:
            last_on_line[number].comment = comment
        else:
            lines.append(_Line(number, [], comment=comment))
    lines.sort(key=lambda line: line.number)
    # A comment belongs to the family of the line below it, or to the table that this line closes.
    family = None
    for line in reversed(lines):
        if line.cells:
            family = _TABLE if line.cells[0].startswith("}") else line.family
        else:
            line.family = family
    return lines


def _blank_between(above: _Line, below: _Line, source: Source) -> bool:
    at_table_edge = (above.family == _TABLE) != (below.family == _TABLE)
    between = source.lines[above.number : below.number - 1]
    return not at_table_edge and any(not text.strip() for text in between)


def _numbered_runs(lines: Sequence[_Line], source: Source) -> Iterator[tuple[int, _Line]]:
    run = 0
    for above, line in zip([None, *lines], lines, strict=False):
        parted = above and line.family != _TABLE and _blank_between(above, line, source)
        if not above or parted or line.family is None or line.family != above.family:
            run += 1
        yield run, line


def _aligned(run: Sequence[_Line]) -> Iterator[str]:
    indent, gap = (_INDENT, "  ") if run[0].family == _TABLE else ("", " ")
    widths: dict[int, int] = {}
    for line in run:
        for column, cell in enumerate(line.cells):
            widths[column] = min(max(widths.get(column, 0), cell_len(cell)), _WIDEST_COLUMN)
    for line in run:
        cells = zip(line.cells, widths.values(), strict=False)
        code = gap.join(cell + " " * (width - cell_len(cell)) for cell, width in cells if width)
        yield indent + "  ".join(part for part in (code.rstrip(" "), line.comment) if part)
