"""Parse a file statement by statement, so that one run finds every error."""

from collections import deque
from collections.abc import Sequence
from itertools import islice

from shiftlang import limits
from shiftlang.diagnostics import Diagnostic, InputError, Source, Span, input_error
from shiftlang.language.syntax.grammar import STRAY, Mismatch, lex, parse_line
from shiftlang.language.syntax.mistakes import explain, parses
from shiftlang.language.syntax.phrases import statement_word
from shiftlang.language.syntax.tree import Document, Node, Statement, Table, covering

Line = list[Node]


def parse(source: Source) -> Document:
    """Mistakes go into the document's diagnostics. Only a file that passes a limit raises."""
    lines, comments, size = _scan(source)
    reader = _Reader(lines)
    statements, broken = reader.statements(), tuple(reader.broken)
    return Document(source, statements, comments, broken, tuple(reader.diagnostics), size)


def too_long(span: Span) -> InputError:
    message = f"The spec is longer than the limit of {limits.TOKENS:,} words and comments."
    return input_error(message, span)


def _scan(source: Source) -> tuple[list[Line], dict[int, str], int]:
    """Split the text into lines of tokens. A `{` ends a line and a `}` begins one."""
    lines: list[Line] = []
    comments: dict[int, str] = {}
    size = 0
    for number, text in enumerate(source.lines, 1):
        if not text or text.isspace():
            continue
        if len(text) > limits.LINE_LENGTH:
            message = f"This line is longer than the limit of {limits.LINE_LENGTH:,} characters."
            raise input_error(message, Span(source, number, 1, 2))
        tokens = list(islice(lex(source, number), limits.TOKENS + 1))
        end = (tokens[-1].span.end_column or 1) - 1 if tokens else 0
        if (at := text.find("#", end)) >= 0:
            comments[number] = text[at:].rstrip()
        size += len(tokens) + (at >= 0)
        if size > limits.TOKENS:
            raise too_long(Span(source, number, 1, 2))
        for index, token in enumerate(tokens):
            if not index:
                begins = not (token.kind == "LBRACE" and lines and _lacks_brace(lines[-1]))
            else:
                begins = token.kind == "RBRACE" or tokens[index - 1].kind == "LBRACE"
            if begins:
                lines.append([])
            lines[-1].append(token)
    return lines, comments, size


def _lacks_brace(line: Line) -> bool:
    """Whether the line is whole but for a closing `{`."""
    kinds = [token.kind for token in line[:4]]
    is_staff = kinds[0] == "STAFF" and len(kinds) > 1 and kinds[2:] in ([], ["STRING"])
    if is_staff:
        return kinds[1] not in ("LBRACE", "NUMBER", "RANGE", "AUTO")
    return kinds in (["DEMAND"], ["PREFER", "DEMAND"], ["ONE", "OF"])


def _holds_statements(opening: Line) -> bool:
    """Whether statements follow this line's `{`, and not a table. It may be misspelt."""
    first = next((token for token in opening if token.kind != "PREFER"), opening[0])
    return statement_word(first.text) in ("staff", "one")


class _Reader:
    def __init__(self, lines: Sequence[Line]) -> None:
        self.lines = deque(lines)
        self.broken: list[Line] = []
        self.diagnostics: list[Diagnostic] = []
        # Opening braces less closing ones, in all but the blocks that were found to be unclosed.
        self.unclosed = sum((ln[-1].kind == "LBRACE") - (ln[0].kind == "RBRACE") for ln in lines)

    def statements(self, depth: int = 0) -> tuple[Statement, ...]:
        """Those up to the end of the file, or of the block that is `depth` braces deep."""
        found = []
        while self.lines and len(self.diagnostics) <= limits.DIAGNOSTICS:
            first = self.lines[0][0].kind
            if depth and (first == "RBRACE" or (first == "STAFF" and self.unclosed > 0)):
                break
            if statement := self._statement(self.lines.popleft(), depth):
                found.append(statement)
        return tuple(found)

    def _statement(self, tokens: Line, depth: int) -> Statement | None:
        line = self._parse(tokens, "start")
        if line is None:
            self.broken.append(tokens)
        if tokens[-1].kind != "LBRACE":
            if not (_lacks_brace(tokens) and self.unclosed < 0):
                return Statement(line) if line else None
            self.unclosed += 1
        if _holds_statements(tokens):
            inner, end = self._block(tokens, depth + 1)
            return Statement(line, inner=inner, end=end) if line else None
        table = self._table(tokens)
        return Statement(line, table) if line else None

    def _block(self, opening: Line, depth: int) -> tuple[tuple[Statement, ...], Node | None]:
        if depth > limits.NESTING:
            message = f"Braces are nested deeper than the limit of {limits.NESTING}."
            raise input_error(message, opening[-1].span)
        inner = self.statements(depth)
        if self.lines and self.lines[0][0].kind == "RBRACE":
            return inner, self._parse(self.lines.popleft(), "block_end")
        self.unclosed -= 1
        hint = "add a line with `}` after the last line that belongs inside"
        self._complain("This `{` is never closed.", opening[-1].span, hint)
        return inner, None

    def _table_closes(self) -> bool:
        """Whether the next brace closes the table, and not a block that the table stands in."""
        for line in self.lines:
            if line[0].kind == "RBRACE" or line[-1].kind == "LBRACE":
                return line[0].kind == "RBRACE"
            if self.unclosed > 0 and parses(line, "start") and not parses(line, "row"):
                break
        return False

    def _table(self, opening: Line) -> Table:
        known = len(self.diagnostics)
        closes = self._table_closes()
        self.unclosed -= not closes
        lines = []
        while self.lines and not self._ends_table(self.lines[0], closes):
            lines.append(self.lines.popleft())
        header = None
        if lines and not parses(lines[0], "row"):
            header = self._parse(lines.pop(0), "header")
        elif lines:
            hint = "begin the table with a line such as `Mon..Fri  Sat  Sun`"
            self._complain("The table has no line of weekdays.", covering(lines[0]), hint)
        rows = tuple(row for line in lines if (row := self._parse(line, "row")))
        end = self._parse(self.lines.popleft(), "table_end") if closes else None
        if not closes and all(token.kind != STRAY for token in opening):
            hint = "add a line with `}` after its last row"
            self._complain("This table is never closed.", opening[-1].span, hint)
        elif not lines and len(self.diagnostics) == known:
            hint = "give it a line of weekdays, then a row for each shift or time of day"
            self._complain("This table has no rows.", covering(opening), hint)
        return Table(header, rows, end, whole=len(self.diagnostics) == known)

    @staticmethod
    def _ends_table(line: Line, closes: bool) -> bool:
        if closes:
            return line[0].kind == "RBRACE"
        return line[-1].kind == "LBRACE" or parses(line, "start")

    def _parse(self, tokens: Line, start: str) -> Node | None:
        if len(self.diagnostics) > limits.DIAGNOSTICS:
            return None
        try:
            return parse_line(tokens, start)
        except Mismatch as mismatch:
            self.diagnostics.append(explain(tokens, start, mismatch))
        except InputError as error:
            self.diagnostics.extend(error.diagnostics)
        return None

    def _complain(self, message: str, span: Span, hint: str) -> None:
        self.diagnostics.append(Diagnostic(message, span, hint))
