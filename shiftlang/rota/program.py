"""The answer-set program of a rota: for people to read, and for clingo to solve."""

import itertools
from collections.abc import Iterator

from shiftlang import limits
from shiftlang.diagnostics import input_error
from shiftlang.engine import asp, tuning
from shiftlang.engine.asp import Answer, comment
from shiftlang.engine.best import Found
from shiftlang.engine.budget import Budget
from shiftlang.model.clock import clock_text
from shiftlang.model.rules import OFF, DaySet
from shiftlang.model.shift import Shift
from shiftlang.model.spec import OFF_NAME, Spec
from shiftlang.model.words import counted
from shiftlang.rota.evaluate import Evaluation
from shiftlang.rota.facts import Facts
from shiftlang.rota.lowering.lower import lower
from shiftlang.rota.problem import Problem
from shiftlang.rota.size import ground_size
from shiftlang.rota.tally import Cells, Days


def encoding() -> str:
    return asp.encoding("shiftlang.rota", "rota.lp")


def program(problem: Problem, extra: str = "") -> str:
    return "\n".join([encoding(), Facts(problem).text(), extra])


def cells_of(answer: Answer) -> Cells:
    return tuple(kind for _, kind in sorted(answer.atoms.get("cell", ())))


def found_in(answer: Answer, problem: Problem, by: str) -> Found[Cells]:
    cells, costs = cells_of(answer), tuple(answer.costs[priority] for priority in problem.scales)
    if any(max(-least, most) > limits.CLINGO_INTEGER for least, most in problem.cost_ranges):
        # clingo counts in 64 bits, but hands over only the lower 32.
        whole = Evaluation(problem, cells).costs()
        assert all((a - b) % 2**32 == 0 for a, b in zip(costs, whole, strict=True))
        costs = whole
    return Found(cells, costs, by)


def program_text(spec: Spec) -> str:
    """The same program with each group of facts under its source line."""
    for staff in spec.staffs:
        if not staff.crews.fixed:
            hint = "run `shiftlang solve` to find the number, and write it here"
            raise input_error("`compile` needs a fixed number of crews.", staff.crews.span, hint)
    if not spec.settled:
        from shiftlang.rota.settle import with_staggers

        spec = with_staggers(spec, Budget.lasting(tuning.COMPILE_STAGGER_SECONDS))
    problem = lower(spec)
    ground_size(problem)
    facts = Facts(problem)
    designed = spec.curve is not None and spec.curve.designed
    names = [OFF_NAME, *(_with_times(each) if designed else each.name for each in spec.shifts)]
    kinds = ", ".join(f"{code} is {name}" for code, name in enumerate(names))
    lines = [encoding(), comment(f"--- {spec.title or spec.source.name}"), ""]
    lines += [*map(comment, _cycle_notes(spec)), comment(f"Kind {kinds}."), facts.heading]
    for priority, scale in problem.scales.items():
        if scale > 1:
            lines.append(comment(f"Costs at priority {priority} are {scale} times the true cost."))
    for group in facts.groups:
        span, note = group.span, f" ({group.note})" if group.note else ""
        lines += ["", comment(f"{span.file}:{span.line}: {' '.join(span.text.split())}{note}")]
        for fact, days in group.facts:
            lines.append(f"{fact:<32} {comment(_spelling(days, names))}" if days else fact)
    return "\n".join(lines) + "\n"


def _with_times(shift: Shift) -> str:
    """A template's shift types all bear its name."""
    assert shift.times is not None
    return f"{shift.name}@{clock_text(shift.times.start)}-{clock_text(shift.times.end)}"


def _cycle_notes(spec: Spec) -> Iterator[str]:
    for number, cycle in enumerate(spec.cycles):
        whose = f" of {cycle.staff.name}" if cycle.staff.name else ""
        crews, row = counted(len(cycle.rotation.offsets), "crew"), cycle.rotation.row_days
        yield f"Cycle {number} is worked by {crews}{whose}, in rows of {counted(row, 'day')}."


def _spelling(days: Days, names: list[str]) -> str:
    every = frozenset(range(len(names)))

    def spell(day: DaySet) -> str:
        if len(day) == 1:
            return names[min(day)]
        if day >= every - {OFF}:
            return "any" if OFF in day else "work"
        if len(every - day) == 1:
            return f"not {names[min(every - day)]}"
        return f"({' | '.join(names[code] for code in sorted(day))})"

    runs = [(spell(day), len(list(run))) for day, run in itertools.groupby(days)]
    return " ".join(" ".join([item] * n) if n < 3 else f"{item}*{n}" for item, n in runs)
