"""What `diff` prints: the changed lines, a rota for each direction, the best results, a verdict."""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction

from rich.console import RenderableType
from rich.text import Text

from shiftlang.diff.difference import Change, Difference, Meaning, Relation, Topic
from shiftlang.files import fold
from shiftlang.judge.design import judge_plan
from shiftlang.model.clock import number_text
from shiftlang.model.result import Result, Status
from shiftlang.ui.terminal.columns import Columns
from shiftlang.ui.terminal.report import faults_views, value_name
from shiftlang.ui.terminal.rota import grids_view
from shiftlang.ui.terminal.text import INDENT, Paragraph, outcome, plain, section

_Figure = tuple[str, Fraction | int]

MOST_CHANGES_SHOWN = 60
_WIDEST_ALIGNED = 48
_TITLES = {
    Topic.DECLARATION: "Declarations",
    Topic.RULE: "Rules",
    Topic.OBJECTIVE: "Objectives and soft rules",
}
_RELATIONS = {
    Relation.TIGHTER: ("Tighter:", "the new rules forbid some rotas, and allow no new one."),
    Relation.LOOSER: ("Looser:", "the new rules allow more rotas, and forbid no old one."),
    Relation.NEITHER: ("Neither tighter nor looser:", "each side allows rotas of its own."),
}
_FINDINGS = {
    Status.OPTIMAL: "optimal",
    Status.FEASIBLE: "not proven best",
    Status.INFEASIBLE: "impossible",
    Status.UNKNOWN: "none found",
}


def difference_views(difference: Difference) -> Iterator[RenderableType]:
    for topic, title in _TITLES.items():
        if changes := [change for change in difference.changes if change.topic is topic]:
            yield section(title, *_changes_views(changes))
    for side, found in (("old", difference.only_old), ("new", difference.only_new)):
        if found and (report := found.witness):
            yield section(f"A rota that only the {side} rules allow", grids_view(report))
            yield from faults_views(report.verdict.violations)
    if difference.best:
        yield _best_view(*difference.best)
    yield _verdict_view(difference)
    for note in (*_remarks(difference), *difference.notes):
        yield Paragraph(INDENT, note)


def _changes_views(changes: list[Change]) -> Iterator[RenderableType]:
    shown = changes[:MOST_CHANGES_SHOWN]
    texts = [plain(_label(change), "green" if change.added else "red") for change in shown]
    width = min(max(text.cell_len for text in texts), _WIDEST_ALIGNED)
    for change, text in zip(shown, texts, strict=True):
        place = f"{change.span.file}:{change.span.line}" if change.span else ""
        line = Text.assemble(text, " " * max(2, width + 2 - text.cell_len), plain(place, "dim"))
        yield Paragraph(Text(f"{INDENT}{'+' if change.added else '-'} ", text.style), line)
    if more := len(changes) - len(shown):
        yield Paragraph(f"{INDENT}… ", f"and {more} more; --format json lists them all")


def _label(change: Change) -> str:
    return f"{change.text} ({', '.join(change.staffs)})" if change.staffs else change.text


def _best_view(old: Result, new: Result) -> RenderableType:
    rows = [[Text("Result"), Text(_FINDINGS[old.status]), Text(_FINDINGS[new.status])]]
    for figures in (_measures, _costs):
        before, after = _keyed(figures(old)), _keyed(figures(new))
        for key, (label, _) in (before | after).items():
            values = [side[key][1] if key in side else "–" for side in (before, after)]
            style = "bold" if values[0] != values[1] else ""
            rows.append([plain(label), Text(values[0]), Text(values[1], style)])
    return section("Best results", Columns(("", "Old", "New"), rows))


def _measures(result: Result) -> Iterator[_Figure]:
    if result.rota:
        staffs = (result.rota_spec or result.spec).settled_by(result.rota).staffs
        for staff in staffs:
            whose = f" ({staff.name})" if len(staffs) > 1 else ""
            yield f"Crews{whose}", staff.crews.fewest
        if len(staffs) > 1 or staffs[0].crews.size > 1:
            yield "People", sum(staff.people for staff in staffs)
    if result.design and result.spec.design:
        verdict = judge_plan(result.spec.design, result.design)
        named = {value.name for value in result.objectives}
        usual: list[_Figure] = [
            ("shortage", verdict.shortage_hours),
            ("excess", verdict.excess_hours),
            ("shift types", len(result.design.shifts)),
        ]
        yield from (figure for figure in usual if figure[0] not in named)
    yield from ((value_name(value), value.value) for value in result.objectives)


def _costs(result: Result) -> Iterator[_Figure]:
    return ((f"Cost at priority {level.priority}", level.cost) for level in result.levels)


def _keyed(figures: Iterator[_Figure]) -> dict[tuple[str, int], tuple[str, str]]:
    """Labels and values, under keys that match the other side's even where a label repeats."""
    seen: Counter[str] = Counter()
    keyed = {}
    for label, value in figures:
        seen[fold(label)] += 1
        keyed[fold(label), seen[fold(label)]] = label, number_text(value)
    return keyed


def _verdict_view(difference: Difference) -> RenderableType:
    relation = difference.relation
    if difference.meaning is Meaning.SAME:
        answers = "designs" if difference.new.design else "rotas"
        return outcome(True, "Same meaning:", f"both allow the same {answers}, at the same costs.")
    if difference.meaning is Meaning.UNKNOWN:
        return outcome(None, "Unknown:", "no difference was found, but there may be one.")
    if relation in _RELATIONS:
        return outcome(False, *_RELATIONS[relation])
    if relation is None and (difference.old.design or difference.new.design):
        said = "designs are compared by their statements and their best results."
    elif relation is None:
        said = "the staffs, crews, rows, weeks or shifts differ, so no rota can be judged by both."
    elif relation is Relation.SAME:
        said = "the rules allow the same rotas, but more has changed."
    else:
        said = "the meaning has changed."
    return outcome(False, "Different:", said)


def _remarks(difference: Difference) -> Iterator[str]:
    if difference.relation is not None:
        yield from (f"{subject} have changed." for subject in difference.redeclared)
        if difference.same_preferences is False:
            yield "The objectives or soft rules have changed."
    open_questions = [
        f"the {side} rules allow a rota that the {other} forbid"
        for side, other, found in (
            ("old", "new", difference.only_old),
            ("new", "old", difference.only_new),
        )
        if found and not found.settled
    ]
    if difference.same_preferences is None:
        open_questions.append("the changed objectives give any rota another cost")
    for question in open_questions:
        yield f"It is not decided whether {question}."
    if difference.interrupted:
        yield "The search was interrupted."
    elif open_questions and not difference.notes:
        yield "The time ran out; a longer --time-limit may settle it."
        if difference.relation is not None and not difference.old.settled:
            yield "Each number of crews and each stagger is compared; fixed ones are quicker."
