"""Problems in users' files, shown with the lines that they are about."""

from collections.abc import Callable, Iterator, Sequence

from rich.cells import cell_len
from rich.console import Console, ConsoleOptions, Group, RenderableType, RenderResult
from rich.text import Text

from shiftlang.diagnostics import Diagnostic, Span
from shiftlang.model.words import printable
from shiftlang.ui.terminal.text import Lines, Paragraph, plain

MOST_SHOWN = 100
_TAB = "    "
_FRAME = "dim"
_LEAST_ROOM = 60
_LEAST_GUTTER = 2


def diagnostics_view(diagnostics: Sequence[Diagnostic]) -> RenderableType:
    views: list[RenderableType] = []
    for diagnostic in diagnostics[:MOST_SHOWN]:
        if views:
            views.append("")
        views.extend(_diagnostic(diagnostic))
    if len(diagnostics) > 1:
        more = f"; the first {MOST_SHOWN} are shown" if len(diagnostics) > MOST_SHOWN else ""
        views += ["", Text(f"{len(diagnostics)} errors{more}.", "bold")]
    return Group(*views)


def _diagnostic(diagnostic: Diagnostic) -> Iterator[RenderableType]:
    yield Paragraph(Text("error: ", "bold red"), plain(diagnostic.message, "bold"))
    spans = [diagnostic.span, *(related.span for related in diagnostic.related)]
    gutter = max((len(str(span.line)) for span in spans if span), default=1)
    if diagnostic.span:
        yield _Excerpt(diagnostic.span, gutter, "^", "bold red")
    for related in diagnostic.related:
        yield _Excerpt(related.span, gutter, "-", "bold blue", related.message)
    if diagnostic.hint:
        yield Paragraph(Text(f"{'':{gutter + 1}} hint: ", "bold cyan"), diagnostic.hint)


def source_lines(
    spans: Sequence[Span], remark: Callable[[Span], str] = lambda _: ""
) -> RenderableType:
    """Whole statements, each line once, under the names of their files."""
    files: dict[str, dict[int, Span]] = {}
    for span in spans:
        files.setdefault(span.file, {}).setdefault(span.line, span)
    gutter = max([_LEAST_GUTTER, *(len(str(span.line)) for span in spans)])
    views: list[RenderableType] = []
    for file, lines in files.items():
        views.append(Lines([_heading(f"{file}:{min(lines)}", gutter)]))
        for number in sorted(lines):
            statement = Text(_shown(lines[number].line_text).rstrip())
            if said := remark(lines[number]):
                statement.append(plain(f"  ({said})", "dim"))
            views.append(Paragraph(_margin(str(number), gutter), statement))
    return Group(*views)


class _Excerpt:
    """A place, its line, and marks under the very characters."""

    def __init__(self, span: Span, gutter: int, mark: str, style: str, label: str = "") -> None:
        self.span, self.gutter, self.mark, self.style, self.label = span, gutter, mark, style, label

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> RenderResult:
        span, margin = self.span, _margin("", self.gutter)
        yield Lines([_heading(str(span), self.gutter)])
        if not span.source.text:
            if self.label:
                yield Paragraph(margin, plain(self.label, self.style))
            return
        before, marked, after = _clipped(
            span, max(options.max_width - margin.cell_len, _LEAST_ROOM)
        )
        marks = self.mark * max(1, cell_len(marked))
        label = f" {printable(self.label)}" if self.label else ""
        yield Lines(
            [
                margin,
                Text.assemble(
                    _margin(str(span.line), self.gutter), before, (marked, self.style), after
                ),
                Text.assemble(margin, " " * cell_len(before), (marks + label, self.style)),
            ]
        )


def _clipped(span: Span, room: int) -> tuple[str, str, str]:
    """The line before, in and after the span, cut down round the span's start if it is long."""
    line, start = span.line_text, span.column - 1
    parts = line[:start].ljust(start), span.text.rstrip(), line[start + len(span.text.rstrip()) :]
    before, marked, after = map(_shown, parts)
    if cell_len(before + marked + after.rstrip()) <= room:
        return before, marked, after
    if cell_len(before + marked) > room - 1 and cell_len(before) > room // 3:
        before = "…" + _head(before[::-1], room // 3 - 1)[::-1]
    room -= cell_len(before)
    if cell_len(marked + after) <= room:
        return before, marked, after
    marked = _head(marked, room - 1)
    return before, marked, _head(after, room - 1 - cell_len(marked)) + "…"


def _head(text: str, width: int) -> str:
    text = text[: max(width, 0)]
    while cell_len(text) > max(width, 0):
        text = text[:-1]
    return text


def _shown(text: str) -> str:
    return printable(text.replace("\t", _TAB))


def _heading(place: str, gutter: int) -> Text:
    return Text.assemble((f"{'':{gutter + 1}} ┌─ ", _FRAME), plain(place))


def _margin(number: str, gutter: int) -> Text:
    return Text(f"{number:>{gutter + 1}} │ ", _FRAME)
