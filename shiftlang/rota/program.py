"""The answer-set program of a rota: for people to read, and for clingo to solve."""

import itertools
from functools import cache
from importlib import resources

from shiftlang.diagnostics import input_error
from shiftlang.engine.asp import Answer, comment
from shiftlang.model.rules import OFF, DaySet
from shiftlang.model.spec import OFF_NAME, Spec
from shiftlang.rota.facts import Facts
from shiftlang.rota.lowering.lower import lower
from shiftlang.rota.problem import Cells, Days, Problem
from shiftlang.rota.size import ground_size


@cache
def encoding() -> str:
    return resources.files("shiftlang.rota").joinpath("rota.lp").read_text(encoding="utf-8")


def program(problem: Problem, extra: str = "") -> str:
    return "\n".join([encoding(), Facts(problem).text(), extra])


def cells_of(answer: Answer) -> Cells:
    return tuple(kind for _, kind in sorted(answer.atoms["cell"]))


def program_text(spec: Spec) -> str:
    """The same program with each group of facts under its source line."""
    assert spec.crews is not None
    if not spec.crews.fixed:
        raise input_error(
            "`compile` needs a fixed number of crews.",
            spec.crews.span,
            "run `shiftlang solve` to find the number, and write it here",
        )
    problem = lower(spec)
    ground_size(problem)
    facts = Facts(problem)
    names = [OFF_NAME, *(shift.name for shift in spec.shifts)]
    kinds = ", ".join(f"{code} is {name}" for code, name in enumerate(names))
    lines = [encoding(), comment(f"--- {spec.title or spec.source.name}"), ""]
    lines += [comment(f"{problem.crews} rows of {spec.stagger} days. Kind {kinds}."), facts.heading]
    for priority, scale in problem.scales.items():
        if scale > 1:
            lines.append(comment(f"Costs at priority {priority} are {scale} times the true cost."))
    for group in facts.groups:
        span, note = group.span, f" ({group.note})" if group.note else ""
        lines += ["", comment(f"{span.file}:{span.line}: {' '.join(span.text.split())}{note}")]
        for fact, days in group.facts:
            lines.append(f"{fact:<32} {comment(_spelling(days, names))}" if days else fact)
    return "\n".join(lines) + "\n"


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
