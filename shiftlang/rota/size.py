"""How large a problem's ground program will be. Grounding cannot be stopped, so we ask first."""

from shiftlang import limits
from shiftlang.diagnostics import InputError, Span, input_error
from shiftlang.model.rules import DaySet
from shiftlang.rota.problem import Problem
from shiftlang.rota.tally import BlockOrder, Constraint, Either, Total, WeekendGap, merged, weeks_in


def too_large(span: Span) -> InputError:
    return input_error(
        f"This spec is too large to solve: it needs more than the limit of "
        f"{limits.GROUND_SIZE:,} ground rules, and this line needs the most.",
        span,
        "use fewer crews or shifts, or shorter patterns and windows; where demand has a common "
        "factor, write the crews like `crews 9 of 20`",
    )


def ground_size(problem: Problem, *, given: bool = False) -> int:
    """Roughly the number of ground rules and aggregate elements; raises past the limit.

    With `given`, the limit is only on what is left where each day is a fact.
    """
    prefixes: dict[tuple[object, DaySet], int] = {}

    def size(constraint: Constraint, cycles: tuple[int, ...]) -> int:
        cycle = problem.length(cycles)
        match constraint:
            case Total():
                return sum(2 * size(part.counted, part.cycles) for part in constraint.parts)
            case Either():
                return sum(size(each, cycles) for option in constraint.options for each in option)
            case BlockOrder():
                return 4 * cycle * len(constraint.lengths) * len(cycles)
            case WeekendGap():
                return 8 * weeks_in(cycle) ** 2 * len(cycles)
        known, terms = len(prefixes), merged(constraint.terms, cycle)
        for term in terms:
            prefix: object = (cycles[0], len(cycles))
            for day in term.days:
                prefix = prefixes.setdefault((prefix, day), len(prefixes))
        counted = len(terms) * (cycle // constraint.step)
        sums = 1 if constraint.ban or constraint.unbounded else 2 if constraint.price is None else 4
        return ((len(prefixes) - known) * cycle + counted * sums) * len(cycles)

    parts = [
        (sum(size(each, part.cycles) for each in part.constraints), part.span)
        for part in problem.requirements
    ]
    parts += [
        (sum(size(each, goal.cycles) for view in goal.views for each in view), goal.span)
        for goal in problem.goals
    ]
    sets = sum(len(day) for day in {day for _, day in prefixes})
    parts.append((problem.days * (3 * problem.kinds + sets), problem.crews_span))
    total = sum(amount for amount, _ in parts)
    if total - given * problem.days * sets > limits.GROUND_SIZE:
        raise too_large(max(parts, key=lambda part: part[0])[1])
    return total
