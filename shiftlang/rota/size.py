"""How large a problem's ground program will be. Grounding cannot be stopped, so we ask first."""

from shiftlang import limits
from shiftlang.diagnostics import InputError, Span, input_error
from shiftlang.model.rules import DaySet
from shiftlang.rota.problem import BlockOrder, Constraint, Problem, WeekendGap, weeks_in


def too_large(span: Span) -> InputError:
    return input_error(
        f"This spec is too large to solve: it needs more than the limit of "
        f"{limits.GROUND_SIZE:,} ground rules, and this line needs the most.",
        span,
        "use fewer crews or shifts, or shorter patterns and windows; where demand has a common "
        "factor, divide crews and demand by it and let each crew be that many people",
    )


def ground_size(problem: Problem) -> int:
    """Roughly the number of ground rules and aggregate elements; raises past the limit."""
    prefixes: dict[tuple[int, DaySet], int] = {}
    cycle = problem.cycle

    def size(constraint: Constraint) -> int:
        if isinstance(constraint, BlockOrder):
            return 4 * cycle * len(constraint.lengths)
        if isinstance(constraint, WeekendGap):
            return 8 * weeks_in(cycle) ** 2
        known = len(prefixes)
        for term in constraint.terms:
            prefix = -1
            for day in term.days:
                prefix = prefixes.setdefault((prefix, day), len(prefixes))
        counted = len(constraint.terms) * (cycle // constraint.step)
        sums = 1 if constraint.ban or constraint.unbounded else 2 if constraint.price is None else 4
        return (len(prefixes) - known) * cycle + counted * sums

    parts = [(sum(map(size, part.constraints)), part.span) for part in problem.requirements]
    parts += [
        (sum(size(c) for view in goal.views for c in view), goal.span) for goal in problem.goals
    ]
    sets = sum(len(day) for day in {day for _, day in prefixes})
    parts.append((cycle * (3 * problem.kinds + sets), problem.crews_span))
    total = sum(amount for amount, _ in parts)
    if total > limits.GROUND_SIZE:
        raise too_large(max(parts, key=lambda part: part[0])[1])
    return total
