"""Base series: a few work blocks that a rota repeats seven times, with the days off between them.

With h crews at work each day and rows of k weeks, a cycle has 7hk shifts. So a series has hk, and
each way to split those into blocks is a candidate, which clingo decides under all of the rules.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cache

from shiftlang import limits
from shiftlang.diagnostics import Span
from shiftlang.engine import tuning
from shiftlang.model.rules import Fix, Order
from shiftlang.model.spec import Spec
from shiftlang.model.staff import Staff
from shiftlang.rota.lowering.lower import lower
from shiftlang.rota.program import found_in
from shiftlang.rota.search import CLINGO
from shiftlang.rota.solve import passed
from shiftlang.rota.stages.choices import Lengths, SeriesChoice, line
from shiftlang.rota.stages.outline import block_lengths, cycles_of, head_count, outline, turns
from shiftlang.rota.stages.solver import EXHAUSTIVE, StageSolver
from shiftlang.rota.stages.stage_search import StageSearch
from shiftlang.rota.tally import OFF_DAY

ROW_WEEKS = (1, 2, 3)
MOST_BLOCKS = 12


def series(stage: StageSearch) -> Iterator[SeriesChoice]:
    """Candidates that are hard to decide wait for a later round, with a larger budget."""
    spec, staff, budget = stage.spec.without_wishes(), stage.staff, stage.budget
    heads, *others = {head_count(spec, staff, weekday, budget) for weekday in range(7)}
    if others or len(heads) > 1:
        whose = f" of {staff.name}" if staff.name else ""
        stage.notes.append(
            f"A series needs demand for the same number of crews{whose} on every day."
        )
    if others or len(heads) != 1:
        return
    fixes = (r for r in stage.spec.rules if isinstance(r, Fix) and r.concerns(staff.name))
    pinned = max((len(rule.days) for rule in fixes), default=0)
    waiting: Iterable[SeriesChoice] = (
        SeriesChoice(lengths=lengths, stagger=7 * weeks, weeks=staff.crews.most * weeks)
        for weeks in ROW_WEEKS
        if pinned <= 7 * weeks
        for lengths in _candidates(stage, heads[0], weeks)
    )

    @cache
    def repeating(stagger: int, *, in_outline: bool) -> _Repeating:
        own = staff.with_stagger(stagger)
        rows = spec.with_staffs(own if each == staff else each for each in spec.staffs)
        return _Repeating(outline(rows, own, budget) if in_outline else rows, own, stage)

    conflicts = tuning.SERIES_CONFLICTS
    while waiting:
        undecided = []
        for choice in waiting:
            possible = repeating(choice.stagger, in_outline=False).has(choice.lengths, conflicts)
            dead_end = possible is False and stage.dead_ends
            if dead_end:
                possible = repeating(choice.stagger, in_outline=True).has(choice.lengths, conflicts)
            if possible:
                yield replace(choice, dead_end=True) if dead_end else _with_lines(stage, choice)
            elif possible is None:
                undecided.append(choice)
        waiting, conflicts = undecided, min(4 * conflicts, limits.CLINGO_INTEGER)


class _Repeating:
    """The rotas in which a staff's days off repeat seven times."""

    def __init__(self, spec: Spec, staff: Staff, stage: StageSearch) -> None:
        self._spec, self._stage, self._problem = spec, stage, lower(spec)
        (cycle,) = cycles_of(spec, staff)
        first = self._problem.starts[cycle]
        self._seventh = range(first, first + staff.rotations[0].days // 7)
        self._solver = solver = StageSolver(spec, self._problem, stage.budget, EXHAUSTIVE)
        solver.read_blocks_of(staff)
        solver.add("repeat_seven_times", cycle)
        for literal in solver.one_arrangement(kinds=1):
            solver.forbid([-literal])

    def has(self, lengths: Lengths, conflicts: int) -> bool | None:
        """Whether one of them repeats these blocks. None is for undecided."""
        spec, problem = self._spec, self._problem
        if (same := self._solver.same_order(lengths, self._seventh)) is None:
            return False
        run = self._solver.optimize(self._stage.budget, assume=[same], conflicts=conflicts)
        if run.last is None:
            return False if run.exhausted else None
        order = Order(span=Span(spec.source), staffs=self._stage.scope, lengths=lengths)
        passed(spec.with_rules([*spec.rules, order]), problem, found_in(run.last, problem, CLINGO))
        return True


def _candidates(stage: StageSearch, heads: int, weeks: int) -> Iterator[Lengths]:
    """Each cyclic order once, with as many blocks as the days off can keep apart."""
    spec, staff = stage.spec, stage.staff.with_stagger(7 * weeks)
    work, off = block_lengths(spec, staff, spec.work), block_lengths(spec, staff, OFF_DAY)
    days_off = (staff.crews.most - heads) * weeks
    counts = [n for n in range(1, MOST_BLOCKS + 1) if off and n * off[0] <= days_off <= n * off[-1]]

    def completions(start: Lengths, days: int) -> Iterator[Lengths]:
        stage.budget.check()
        if days == 0 and len(start) in counts and start == max(turns(start)):
            yield start
        lengths = range(work.start, min(start[0] + 1 if start else work.stop, days + 1))
        more = [n - len(start) for n in counts if n > len(start)]
        if lengths and any(n * lengths[0] <= days <= n * lengths[-1] for n in more):
            for length in lengths:
                yield from completions((*start, length), days - length)

    return completions((), heads * weeks)


def _with_lines(stage: StageSearch, choice: SeriesChoice) -> SeriesChoice:
    """With rows of another length, an open number of crews could settle on another value."""
    changes, crews = {}, stage.staff.crews
    if choice.stagger != stage.staff.row_days:
        if stage.crews_were_open:
            changes["crews"] = f"crews {crews.most}" + f" of {crews.size}" * (crews.size > 1)
        changes["stagger"] = f"stagger {choice.stagger} days"
    lines = (*changes.values(), line("order", choice.lengths))
    return replace(choice, lines=lines, replaces=tuple(changes))
