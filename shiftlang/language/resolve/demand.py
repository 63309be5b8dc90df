"""Settle which demand holds on each day, and check that it makes sense."""

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction

from shiftlang.diagnostics import Related, Span, input_error
from shiftlang.files import fold
from shiftlang.language.resolve import values
from shiftlang.language.resolve.design import on_grid
from shiftlang.language.resolve.needs import Need
from shiftlang.language.resolve.problems import Problems, clash
from shiftlang.language.syntax.phrases import quoted
from shiftlang.model.clock import DAY, WEEK, WEEKDAYS, clock_text, weekdays_text
from shiftlang.model.rules import Demand
from shiftlang.model.shift import Shift
from shiftlang.model.staff import Crews
from shiftlang.model.words import counted

Subject = tuple[str, bool]


def settled(needs: Sequence[Need], problems: Problems) -> list[tuple[Need, Demand]]:
    """A rule for each need on shifts, without the days on which a line with `on` replaces it."""
    holders: dict[tuple[Subject, bool, int], Need] = {}
    for need in needs:
        days = [day for day, bound in enumerate(need.bounds) if bound]
        firsts = {d: holders.setdefault((_subject(need), need.replaces, d), need) for d in days}
        if twice := {day: first for day, first in firsts.items() if first is not need}:
            when = weekdays_text(twice)
            problems.damage("demand")
            problems.add(
                f"The demand for {quoted(need.label)} on {when} is given twice.",
                need.span,
                "demand does not add up; keep one value, and put exceptions on a line with `on`",
                Related(next(iter(twice.values())).span, "first given here"),
            )
    rules = []
    for need in needs:
        assert need.day is not None
        bounds = tuple(
            bound if holders.get((_subject(need), True, day), need) is need else None
            for day, bound in enumerate(need.bounds)
        )
        if any(bounds):
            rule = Demand(
                span=need.span, soft=need.soft, label=need.label, day=need.day, bounds=bounds
            )
            rules.append((need, rule))
    return rules


def _subject(demand: Need | Demand) -> Subject:
    return "off" if demand.label == "-" else fold(demand.label), demand.soft is None


def check_cover(rules: Sequence[Demand], shifts: Sequence[Shift], problems: Problems) -> None:
    """A forgotten shift would otherwise take any number of crews, in silence."""
    for code, shift in enumerate(shifts, 1):
        covering = [rule for rule in rules if code in rule.day]
        bare = {day for day in range(7) if not any(rule.bounds[day] for rule in covering)}
        if bare:
            when = "" if len(bare) == 7 else f" on {weekdays_text(bare)}"
            line = f"demand {shift.name} 0"
            hint = f"add `{line}{when}` for nobody, or `{line}..{when}` for any number"
            problems.add(f"Shift {quoted(shift.name)} has no demand{when}.", shift.span, hint)


def check_stagger(rules: Sequence[Demand], stagger: int, span: Span, problems: Problems) -> None:
    """Unless rows are whole weeks, each day of a row falls on every weekday in turn."""
    if stagger % 7 == 0:
        return
    lows, highs = defaultdict(list), defaultdict(list)
    for rule in rules:
        for day, bound in enumerate(rule.bounds):
            if bound and not rule.soft:
                lows[_subject(rule)].append((bound.low or 0, day, rule))
                if bound.high is not None:
                    highs[_subject(rule)].append((bound.high, day, rule))
    for subject, tops in highs.items():
        low, busy, rule = max(lows[subject], key=lambda each: each[0])
        high, quiet, other = min(tops, key=lambda each: each[0])
        if low > high:
            problems.add(
                f"Rows of {counted(stagger, 'day')} cannot follow this demand by weekday: "
                f"they staff {quoted(rule.label)} alike on {WEEKDAYS[busy]}, which needs {low}, "
                f"and on {WEEKDAYS[quiet]}, which allows {high}.",
                (other if other.span.line > rule.span.line else rule).span,
                f"allow `{high}..{low}` on every day, or make the stagger a multiple of 7 days",
                Related(span, "the length of a row is set here"),
            )


def check_crews(rules: Sequence[Demand], crews: Crews, problems: Problems) -> None:
    """Only demand on sets that share no shift adds up, so the sum is never too high."""
    asked = [_least_crews(rules, day) for day in range(7)]
    most, parts = max(asked, key=lambda each: each[0])
    if most > crews.most:
        when = weekdays_text({day for day in range(7) if asked[day][0] == most})
        have = "is only 1" if crews.most == 1 else f"are only {crews.most:,}"
        terms = " + ".join(f"{low} on {rule.label}" for low, rule in parts[:8])
        problems.add(
            f"The demand on {when} needs {most} crews, but there {have}.",
            crews.span,
            f"that is {terms}{' + ...' if parts[8:] else ''}; lower it, or try `crews auto`",
            *(Related(rule.span, f"needs {low}") for low, rule in parts[:4]),
        )


def _least_crews(rules: Sequence[Demand], day: int) -> tuple[int, list[tuple[Fraction, Demand]]]:
    lows = [
        (bound.low, rule)
        for rule in rules
        if not rule.soft and rule.day and (bound := rule.bounds[day]) and bound.low
    ]
    packings = []
    for order in (sorted(lows, key=lambda p: len(p[1].day)), sorted(lows, key=lambda p: -p[0])):
        taken: set[int] = set()
        packing = []
        for low, rule in order:
            if taken.isdisjoint(rule.day):
                taken |= rule.day
                packing.append((low, rule))
        packings.append((int(sum(low for low, _ in packing)), packing))
    return max(packings, key=lambda each: each[0])


def curve(needs: Sequence[Need], slot: int, problems: Problems) -> tuple[int, ...]:
    """The workers that a design needs in each slot of the week."""
    plain: dict[int, tuple[int, Need]] = {}
    replacing: dict[int, tuple[int, Need]] = {}
    for need in needs:
        with problems.guard("demand"):
            _lay(need, slot, replacing if need.replaces else plain)
    workers = {at: count for at, (count, _) in (plain | replacing).items()}
    return tuple(workers.get(at, 0) for at in range(0, WEEK, slot))


def _lay(need: Need, slot: int, layer: dict[int, tuple[int, Need]]) -> None:
    assert need.period is not None
    if need.soft:
        hint = "remove `prefer`, and weigh `minimize shortage` against `minimize excess`"
        raise input_error("A design's demand is a target already.", need.entry.span, hint)
    on_grid(need.period, slot, need.span)
    for day, bound in enumerate(need.bounds):
        if bound is None:
            continue
        if bound.low is None or bound.low != bound.high:
            hint = "give one number; `shortage` and `excess` say how far cover may stray"
            raise input_error("A design's demand cannot be a range.", need.span, hint)
        start = day * DAY + need.period[0]
        for minute in range(start, start + values.period_length(*need.period), slot):
            at = minute % WEEK
            first = layer.setdefault(at, (int(bound.low), need))[1]
            if first is not need:
                message = (
                    f"Two rows of demand overlap on {WEEKDAYS[at // DAY]} at {clock_text(at)}."
                )
                hint = "split them so that each time is listed once"
                raise clash(message, need.span, hint, first.span, "the other row")
