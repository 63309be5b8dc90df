"""Base series: a few work blocks that a rota repeats seven times, with the days off between them.

With h crews at work each day and rows of k weeks, a cycle has 7hk shifts. So a series has hk, and
each way to split those into blocks is a candidate, which clingo decides under all of the rules.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cache

from shiftlang.diagnostics import Span
from shiftlang.engine.asp import Solver
from shiftlang.engine.budget import Budget
from shiftlang.model.rules import Fix, Order
from shiftlang.model.spec import Spec
from shiftlang.rota.lowering.lower import lower
from shiftlang.rota.program import found_in, program
from shiftlang.rota.size import ground_size
from shiftlang.rota.solve import passed
from shiftlang.rota.stages.choices import Lengths, SeriesChoice, line
from shiftlang.rota.stages.inquiry import Inquiry
from shiftlang.rota.stages.sameness import block_rules, order_rules
from shiftlang.rota.stages.shape import (
    crews_of,
    hard_only,
    head_counts,
    outline,
    run_lengths,
    turns,
)
from shiftlang.rota.stages.symmetry import PROVING, least_turn_rules
from shiftlang.rota.tally import OFF_DAY

ROW_WEEKS = (1, 2, 3)
MOST_BLOCKS = 12
_CONFLICTS = 5_000
_REPEATS = r"least_turn(1). :- cell(Day, 0), cycle(0, 0, Days), not cell((Day + Days/7) \ Days, 0)."


class _Repeating:
    """The rotas whose days off repeat seven times."""

    def __init__(self, spec: Spec, budget: Budget) -> None:
        self._spec, self._budget = spec, budget
        self._problem = lower(spec)
        ground_size(self._problem)
        rules = [block_rules(spec), least_turn_rules(spec, days_off_only=True) or "", _REPEATS]
        self._solver = Solver(program(self._problem, " ".join(rules)), budget, PROVING)
        self._asked = 0

    def has(self, lengths: Lengths, conflicts: int) -> bool | None:
        """Whether one of them repeats these blocks. None is for undecided."""
        self._asked += 1
        solver, problem = self._solver, self._problem
        solver.extend(order_rules(lengths, problem.days // 7, self._asked), self._budget)
        same = solver.literals("same", 1).get((self._asked,))
        if same is None:
            return False
        run = solver.optimize(self._budget, assume=[same], conflicts=conflicts)
        if run.last is None:
            return False if run.exhausted else None
        order = Order(span=Span(self._spec.source), lengths=lengths)
        passed(hard_only(self._spec, order), problem, found_in(run.last, problem, "clingo"))
        return True


def series(inquiry: Inquiry) -> Iterator[SeriesChoice]:
    """Candidates that are hard to decide wait for a later round, with a larger budget."""
    spec, budget = inquiry.spec, inquiry.budget
    heads = head_counts(spec, budget)
    if len(set(heads)) > 1 or len(heads[0]) > 1:
        inquiry.notes.append("A series needs demand for the same number of crews on every day.")
    if len(set(heads)) > 1 or len(heads[0]) != 1:
        return
    pinned = max((len(rule.days) for rule in spec.rules if isinstance(rule, Fix)), default=0)
    waiting: Iterable[SeriesChoice] = (
        SeriesChoice(lengths=lengths, stagger=7 * weeks, weeks=crews_of(spec) * weeks)
        for weeks in ROW_WEEKS
        if pinned <= 7 * weeks
        for lengths in _candidates(
            spec.with_staffs([spec.staff.with_stagger(7 * weeks)]), heads[0][0], weeks, budget
        )
    )

    @cache
    def repeating(stagger: int, in_outline: bool) -> _Repeating:
        rows = hard_only(spec.with_staffs([spec.staff.with_stagger(stagger)]))
        return _Repeating(outline(rows, heads) if in_outline else rows, budget)

    conflicts = _CONFLICTS
    while waiting:
        undecided = []
        for choice in waiting:
            possible = repeating(choice.stagger, False).has(choice.lengths, conflicts)
            dead_end = possible is False and inquiry.dead_ends
            if dead_end:
                possible = repeating(choice.stagger, True).has(choice.lengths, conflicts)
            if possible:
                yield replace(choice, dead_end=True) if dead_end else _with_lines(inquiry, choice)
            elif possible is None:
                undecided.append(choice)
        waiting, conflicts = undecided, min(4 * conflicts, 2**31 - 1)


def _candidates(spec: Spec, heads: int, weeks: int, budget: Budget) -> Iterator[Lengths]:
    """Each cyclic order once, with as many blocks as the days off can keep apart."""
    work, off = run_lengths(spec, spec.work), run_lengths(spec, OFF_DAY)
    days_off = (crews_of(spec) - heads) * weeks
    counts = [n for n in range(1, MOST_BLOCKS + 1) if off and n * off[0] <= days_off <= n * off[-1]]

    def completions(start: Lengths, days: int) -> Iterator[Lengths]:
        budget.check()
        if days == 0 and len(start) in counts and start == max(turns(start)):
            yield start
        lengths = range(work.start, min(start[0] + 1 if start else work.stop, days + 1))
        more = [n - len(start) for n in counts if n > len(start)]
        if lengths and any(n * lengths[0] <= days <= n * lengths[-1] for n in more):
            for length in lengths:
                yield from completions((*start, length), days - length)

    return completions((), heads * weeks)


def _with_lines(inquiry: Inquiry, choice: SeriesChoice) -> SeriesChoice:
    """With rows of another length, an open number of crews could settle on another value."""
    changes = {}
    if choice.stagger != inquiry.spec.stagger:
        if inquiry.crews_were_open:
            changes["crews"] = f"crews {crews_of(inquiry.spec)}"
        changes["stagger"] = f"stagger {choice.stagger} days"
    lines = (*changes.values(), line("order", choice.lengths))
    return replace(choice, lines=lines, replaces=tuple(changes))
