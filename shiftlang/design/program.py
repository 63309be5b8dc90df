"""The answer-set program of a design: for people to read, and for clingo to solve."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from shiftlang import limits
from shiftlang.design.lower import lower
from shiftlang.design.problem import DAYS, EXCESS, SHIFTS, SHORTAGE, Limit, Problem, Staffing
from shiftlang.diagnostics import Span, input_error
from shiftlang.engine import tuning
from shiftlang.engine.asp import Answer, comment, encoding
from shiftlang.engine.budget import Budget
from shiftlang.model.clock import DAY, WEEKDAYS, clock_text, duration_text
from shiftlang.model.rules import Closed, Duties, Rule
from shiftlang.model.spec import Spec

# As `ones` in design.lp.
_ONES = 16


def program_text(spec: Spec) -> str:
    assert spec.design is not None
    if spec.staffs and (text := _joint_text(spec)):
        return text
    alone = ": the design alone, as no number of crews was found to work" * bool(spec.staffs)
    return program(lower(spec.design), comment(f"--- {spec.title or spec.source.name}{alone}"))


def _joint_text(spec: Spec) -> str | None:
    """A program has a set number of crews. Where that is open, a short search picks it."""
    from shiftlang.design.joint import joint_spec
    from shiftlang.design.solve import solve_design
    from shiftlang.rota.program import program_text as rota_program_text

    if all(staff.crews.fixed for staff in spec.staffs):
        return rota_program_text(joint_spec(spec))
    found = solve_design(
        spec, Budget.lasting(tuning.COMPILE_CREWS_SECONDS), explain=False
    ).rota_spec
    if found is None:
        return None
    pairs = zip(spec.staffs, found.staffs, strict=True)
    sized = spec.with_staffs(replace(s, crews=n.crews, layout=n.layout) for s, n in pairs)
    return rota_program_text(joint_spec(sized))


def program(problem: Problem, heading: str = "") -> str:
    rules = encoding("shiftlang.design", "design.lp")
    lines = [rules, heading, *_rules(problem), *_shifts(problem), *_periods(problem)]
    return "\n".join(lines) + "\n"


def staffing_of(answer: Answer) -> Staffing:
    staffing: Counter[tuple[int, int]] = Counter()
    for type_id, day, n in answer.atoms.get("workers", []) + answer.atoms.get("more_workers", []):
        staffing[type_id, day] += n
    return dict(sorted(staffing.items()))


def ground_size(problem: Problem) -> int:
    """About how many literals the grounded program has."""
    return sum(
        (len(problem.reach(cell)) + 8) * (min(cap, _ONES) + max(cap - _ONES, 0).bit_length())
        for cell, cap in problem.caps.items()
    )


def _source(span: Span) -> str:
    return comment(f"{span.file}:{span.line}: {' '.join(span.text.split())}")


def _rules(problem: Problem) -> Iterator[str]:
    for priority, scale in problem.scales.items():
        note = f"Costs at this priority are {scale} times the true cost."
        yield f"level({priority}). {comment(note) if scale > 1 else ''}".rstrip()
    facts: list[tuple[Rule, str]] = []
    for number, goal in enumerate(problem.goals, 1):
        measure = goal.measure.name.lower()
        facts.append((goal.rule, f"goal({number}, {measure}, {goal.price}, {goal.priority})."))
    for number, limit in enumerate(problem.limits, 1):
        facts.extend((limit.rule, fact) for fact in _limit(problem, number, limit))
    for rule in problem.design.rules:
        if isinstance(rule, Closed):
            facts.append((rule, comment("The shifts that reach into these hours are left out.")))
    last = None
    for rule, fact in sorted(facts, key=lambda each: (each[0].span.file, each[0].span.line)):
        if rule is not last:
            written = any(rule is other for other in problem.design.rules)
            yield "\n" + (_source(rule.span) if written else f"% By default: minimize {rule.name}")
        last = rule
        yield fact


def _limit(problem: Problem, number: int, limit: Limit) -> Iterator[str]:
    size = _sum_of_weights(problem, limit)
    if limit.most >= size:
        yield comment("No design can pass the upper end.")
        return
    steps = 0 if limit.priority is None else problem.most_missed(limit)
    if size + abs(limit.most) + 2 * steps * limit.step > limits.CLINGO_INTEGER:
        raise input_error(
            f"The sum for this rule could pass {limits.CLINGO_INTEGER:,}, "
            "which is the most that the solver can count.",
            limit.rule.span,
            "use rounder numbers in it, or a longer `slot`",
        )
    if isinstance(limit.rule, Duties):
        yield f"duties({number}, {limit.weight}, {limit.per_paid})."
        yield " ".join(f"paid({type_id}, {problem.paid(type_id)})." for type_id in problem.types)
    else:
        yield f"limit({number}, {limit.measure.name.lower()}, {limit.weight}, {limit.most})."
    if limit.priority is not None:
        yield f"soft({number}, {limit.step}, {steps}, {limit.price}, {limit.priority})."


def _sum_of_weights(problem: Problem, limit: Limit) -> int:
    """clingo adds up all the parts of a number, which may make nearly twice its maximum."""
    if limit.measure is SHIFTS:
        return 2 * sum(
            abs(limit.weight + limit.per_paid * problem.paid(type_id)) * cap
            for (type_id, _), cap in problem.caps.items()
        )
    parts = 2 if limit.measure in (SHORTAGE, EXCESS) else 1
    return parts * abs(limit.weight) * problem.greatest.measures[limit.measure]


def _shifts(problem: Problem) -> Iterator[str]:
    design = problem.design
    spans = {template.name: template.span for template in design.templates}
    last = None
    for type_id in problem.types:
        candidate = design.candidates[type_id]
        if candidate.template != last:
            yield "\n" + _source(spans[candidate.template])
        last = candidate.template
        times = f"{duration_text(candidate.minutes)} from {clock_text(candidate.start)}"
        start = candidate.start // design.slot
        yield f"type({type_id}, {start}, {problem.length(type_id)}). % {times}"
        yield "  " + " ".join(
            f"shift({type_id},{day},{reach.start},{reach.stop},{problem.caps[type_id, day]})."
            for day in DAYS
            if (type_id, day) in problem.caps and (reach := problem.reach((type_id, day)))
        )


def _periods(problem: Problem) -> Iterator[str]:
    design = problem.design
    yield "\n" + _source(design.demand_span)
    yield f"periods({len(problem.periods)}). % A slot is {duration_text(design.slot)}."
    for number, period in enumerate(problem.periods):
        minute = period.first * design.slot
        fact = f"period({number}, {period.slots}, {period.demand}, {period.most_over})."
        yield f"{fact:<28} % {WEEKDAYS[minute // DAY]} {clock_text(minute)}"
