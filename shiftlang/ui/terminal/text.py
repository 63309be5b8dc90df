"""Users' text made safe for a terminal, and small pieces that all views share."""

import io
from collections.abc import Iterable, Sequence
from typing import Any

from rich.cells import cell_len, set_cell_size
from rich.console import Console, ConsoleOptions, Group, RenderableType, RenderResult
from rich.segment import Segment
from rich.text import Text

from shiftlang.model.words import printable

INDENT = "  "
_LEAST_WIDTH = 20
_CAPTION_WIDTH = 80


def plain(text: str, style: str = "") -> Text:
    """Any string as text and never as markup."""
    return Text(printable(text), style)


def heading(title: str) -> RenderableType:
    return Paragraph("", plain(title, "bold"))


def section(title: str, *views: RenderableType) -> RenderableType:
    """A heading, and the blank line that parts what is under it from what follows."""
    return Group(heading(title), *views, "")


def labelled(pairs: Sequence[tuple[str, str]]) -> list[Text]:
    """A line for each label and value, with the values one under another."""
    width = max(cell_len(label) for label, _ in pairs)
    return [plain(f"{INDENT}{set_cell_size(label, width)}  {value}") for label, value in pairs]


def outcome(passed: bool | None, headline: str, rest: str = "") -> RenderableType:
    """The line that says how a command went: ✓ if it passed, ✗ if not, and ! for None."""
    sign, style = {True: ("✓", "green"), False: ("✗", "red"), None: ("!", "yellow")}[passed]
    text = Text.assemble(plain(headline, f"bold {style}"), plain(f" {rest}" if rest else ""))
    return Paragraph(Text(f"{sign} ", f"bold {style}"), text)


class Lines:
    """Lines that are laid out already, and are neither wrapped nor cut."""

    def __init__(self, lines: Iterable[Text]) -> None:
        self.lines = list(lines)

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> RenderResult:
        for line in self.lines:
            yield from Segment.apply_style(line.render(console), console.get_style(line.style))
            yield Segment.line()


class Paragraph:
    """A lead such as "hint: ", then text that wraps beneath its own first word."""

    def __init__(self, lead: Text | str, text: Text | str) -> None:
        self.lead = Text(lead) if isinstance(lead, str) else lead
        self.text = plain(text) if isinstance(text, str) else text

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> RenderResult:
        indent = self.lead.cell_len
        # In a pipe a sentence stays on one line, where grep can find it.
        wraps = console.is_terminal and options.max_width > indent + 10
        lines = self.text.wrap(console, options.max_width - indent) if wraps else [self.text]
        yield Lines(
            Text.assemble(" " * indent if number else self.lead, line)
            for number, line in enumerate(lines)
        )


class Caption:
    """Dim words under a table on how to read it. Like the table, they fit the width in a pipe."""

    def __init__(self, text: str) -> None:
        self.text = plain(text, "dim")

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> RenderResult:
        lines = self.text.wrap(console, min(options.max_width, _CAPTION_WIDTH) - len(INDENT))
        yield Lines(Text.assemble(INDENT, line) for line in lines)


def rendered(terminal: Console, views: Iterable[RenderableType]) -> str:
    """The views as this console would print them. Nothing is written to it."""
    colours = None if terminal.legacy_windows else terminal.color_system
    return _rendered(views, terminal.width, terminal.is_terminal, colours)


def as_plain_text(views: Iterable[RenderableType], width: int) -> str:
    """The views for a file, whatever the terminal and the environment."""
    return _rendered(views, width, False, None)


def _rendered(views: Iterable[RenderableType], width: int, terminal: bool, colours: Any) -> str:
    page = io.StringIO()
    console = Console(
        file=page,
        width=max(width, _LEAST_WIDTH),
        force_terminal=terminal,
        color_system=colours,
        legacy_windows=False,
        markup=False,
        emoji=False,
        highlight=False,
    )
    for view in views:
        console.print(view, crop=False)
    return "\n".join(line.rstrip(" ") for line in page.getvalue().split("\n"))
