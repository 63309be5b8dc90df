"""A stage's choices, one at a time as they are found, and what there is to say of the list."""

from collections.abc import Iterator, Sequence

from rich.console import Group, RenderableType
from rich.text import Text

from shiftlang.diagnostics import Span
from shiftlang.judge.report import report
from shiftlang.model.clock import number_text
from shiftlang.model.spec import Spec
from shiftlang.model.words import counted
from shiftlang.rota.stages.choices import (
    BlockChoice,
    Choice,
    Listing,
    RotaChoice,
    SeriesChoice,
    Stage,
    TermChoice,
    line,
)
from shiftlang.ui.terminal.report import value_name
from shiftlang.ui.terminal.rota import grids_view
from shiftlang.ui.terminal.text import INDENT, Lines, Paragraph, heading, outcome, plain, section

_TITLES = {
    Stage.CLASSES: "Classes: the lengths of the work blocks, best weekends first",
    Stage.SERIES: "Series: a few work blocks that repeat through the rota",
    Stage.ORDERS: "Orders of the work blocks, best weekends first",
    Stage.TERMS: "Terms: the shifts that can fill a work block",
    Stage.ROTAS: "Rotas, best first",
}
_NOUNS = {
    Stage.CLASSES: "class",
    Stage.SERIES: "series",
    Stage.ORDERS: "order",
    Stage.TERMS: "term",
    Stage.ROTAS: "rota",
}
_HEADERS = {
    Stage.CLASSES: "Weekends off  Long   Line",
    Stage.SERIES: "Weeks  Lines",
    Stage.ORDERS: "Weekends off  Long   Weeks, and line",
    Stage.TERMS: "Days  Line that strikes it out",
}
_NUMBER_WIDTH = 3
_STRIP_STYLES = {"L": "bold green", "W": "green", "-": "dim"}


def heading_view(stage: Stage) -> RenderableType:
    header = (
        [Text(f"{INDENT}{'':{_NUMBER_WIDTH}}  {_HEADERS[stage]}", "dim")]
        if stage in _HEADERS
        else []
    )
    return Group(heading(_TITLES[stage]), Lines(header) if header else "")


def choice_view(
    stage: Stage, number: int, spec: Spec, choice: Choice, replaced: Sequence[Span]
) -> RenderableType:
    """The columns have fixed widths, since later choices are not yet known."""
    lead = Text(f"{INDENT}{number:>{_NUMBER_WIDTH}}  ")
    said = plain("; ".join(choice.lines), "bold")
    match choice:
        case RotaChoice():
            values = "; ".join(
                f"{value_name(o)}: {number_text(o.value)}" for o in choice.objectives
            )
            grid = grids_view(report(spec, choice.rota), cover=False)
            return section(f"Rota {number}" + f" ({values})" * bool(values), grid)
        case BlockChoice(weekends=None):
            lead.append(f"{'dead end':>12}{'':9}", "dim")
            said = Text(line("blocks", choice.lengths), "dim")
        case BlockChoice(weekends=weekends) if weekends:
            lead.append(f"{weekends.off:>12}  {weekends.long:>4}{' ' if choice.proven else '+'}  ")
            if stage is Stage.ORDERS:
                strip = ((week, _STRIP_STYLES[week]) for week in weekends.strip)
                said = Text.assemble(*strip, "  ", said)
        case SeriesChoice():
            lead.append(f"{choice.weeks:>5}  ")
            if choice.dead_end:
                said = Text(f"dead end: {line('order', choice.lengths)}", "dim")
            if replaced:
                places = " and ".join(f"{span.file}:{span.line}" for span in replaced)
                said = Text.assemble(said, plain(f"  (in place of {places})", "dim"))
        case TermChoice():
            lead.append(f"{len(choice.shifts):>4}  ")
            if not choice.lines:
                why = "every rota has it" if choice.needed else "it may be in every rota"
                said = Text.assemble(plain(" ".join(choice.shifts)), (f"  ({why})", "dim"))
    return Paragraph(lead, said)


def ending_views(listing: Listing, how_to_see_more: str) -> Iterator[RenderableType]:
    stage, choices = listing.stage, listing.choices
    if choices and stage is not Stage.ROTAS:
        yield ""
    dead = sum(choice.dead_end for choice in choices)
    amount = counted(listing.count, _NOUNS[stage], stage.value)
    if dead:
        amount += f", with {counted(dead, 'dead end')}"
    if listing.complete and not listing.count:
        why = "" if listing.notes else " If there is no rota at all, `shiftlang solve` says why."
        yield outcome(False, "None:", f"these rules leave no {_NOUNS[stage]} to choose.{why}")
    elif listing.complete:
        yield outcome(True, "Complete:", f"{amount}.")
    elif listing.at_limit:
        yield outcome(None, "Incomplete:", f"stopped after {amount}. {how_to_see_more}")
    else:
        yield outcome(None, "Incomplete:", f"{amount} so far. A longer --time-limit may find more.")
    for note in (*_keys(listing), *listing.notes):
        yield Paragraph(INDENT, note)


def _keys(listing: Listing) -> Iterator[str]:
    if staff := next((choice.staff for choice in listing.choices if choice.lines), None):
        yield f"A chosen line belongs inside `staff {staff} {{ … }}`."
    if listing.stage is Stage.ORDERS and listing.choices:
        yield "Weeks of one such rota: L has a long weekend, W a weekend off, and - has none."
    if any(isinstance(choice, BlockChoice) and not choice.proven for choice in listing.choices):
        yield "+ marks the best weekends that were found; better ones are not ruled out."
    if not listing.ranked:
        yield "The ranking is not proven: a better choice may come later."
