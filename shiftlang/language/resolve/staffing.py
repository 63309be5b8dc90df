"""Refuse demand that is plainly a mistake. Hard demand is refused only where no rota meets it."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import lru_cache
from math import lcm

from shiftlang import limits
from shiftlang.diagnostics import Related, Span
from shiftlang.language.resolve.demand import subject
from shiftlang.language.resolve.problems import Problems
from shiftlang.language.resolve.staffs import of_staff
from shiftlang.language.syntax.phrases import listed, quoted
from shiftlang.model.clock import WEEKDAYS, weekdays_text
from shiftlang.model.rotation import Offsets
from shiftlang.model.rules import OFF, DaySet, Demand
from shiftlang.model.spec import Spec
from shiftlang.model.staff import Staff
from shiftlang.model.words import counted

_TERMS_SHOWN = 8


def check_cover(spec: Spec, rules: Sequence[Demand], relief: DaySet, problems: Problems) -> None:
    """Refuse a shift with no demand on some day, which would take any number of crews."""
    for code, shift in enumerate(spec.shifts, 1):
        bare = {
            day
            for day, codes in enumerate(spec.codes_by_weekday)
            if codes[code] not in relief
            and not any(rule.bounds[day] and codes[code] in rule.day for rule in rules)
        }
        if bare:
            when = "" if len(bare) == 7 else f" on {weekdays_text(bare)}"
            line = f"demand {shift.name} 0"
            hint = f"add `{line}{when}` for nobody, or `{line}..{when}` for any number"
            problems.add(f"Shift {quoted(shift.name)} has no demand{when}.", shift.span, hint)


def check_staffs(
    spec: Spec, rules: Sequence[Demand], works: Mapping[str | None, DaySet], problems: Problems
) -> None:
    """Compare the demand with the staffs that must meet it. `works` has the shifts of each."""
    hard = [rule for rule in rules if not rule.soft]
    for rule in rules:
        by_weekday = len(set(rule.bounds)) > 1 or spec.splits_a_shift(rule.day)
        check_line_up(_counted_by(spec, rule), rule.span, problems, by_weekday=by_weekday)
    for rule in hard:
        if rule.day:
            _check_sizes(spec, rule, works, problems)
    _check_weekdays(spec, hard, problems)
    for staffs in dict.fromkeys(tuple(_counted_by(spec, rule)) for rule in hard):
        _check_people(spec, hard, staffs, problems)
    if all(rule.staffs for rule in hard):
        _check_people(spec, hard, spec.staffs, problems)


def _counted_by(spec: Spec, rule: Demand) -> list[Staff]:
    return [staff for staff in spec.staffs if rule.concerns(staff.name)]


def _repeats_after(staff: Staff) -> int:
    """The days after which the staff has the same numbers on each shift again."""
    is_uneven = isinstance(staff.layout, Offsets)
    return staff.rotations[0].staffing_days if is_uneven else staff.layout.days


def check_line_up(
    counted_staffs: Sequence[Staff], demand: Span, problems: Problems, *, by_weekday: bool
) -> None:
    staffs = [staff for staff in counted_staffs if staff.crews.most and not staff.stagger_is_open]
    periods = sorted({*map(_repeats_after, staffs), *([7] if by_weekday else [])})
    if lcm(*periods) > limits.LINE_UP_DAYS and not problems.damaged("cycle"):
        problems.damage("cycle")
        places = [(staff.layout.span, _repeats_after(staff)) for staff in staffs]
        problems.add(
            f"Cycles of {listed(list(map(str, periods)))} days line up only after "
            f"{lcm(*periods):,} days, which is above the limit of {limits.LINE_UP_DAYS:,}.",
            demand,
            "demand is tested until they do; choose lengths that share a factor, such as weeks",
            *(Related(at, f"repeats after {counted(days, 'day')}") for at, days in places if at),
        )


def _check_sizes(
    spec: Spec, rule: Demand, works: Mapping[str | None, DaySet], problems: Problems
) -> None:
    staffs = _counted_by(spec, rule)
    able = [staff for staff in staffs if rule.day & (works[staff.name] | {OFF})]
    needed = [(day, bound) for day, bound in enumerate(rule.bounds) if bound and bound.low]
    if needed and not able:
        names = listed([quoted(staff.name) for staff in staffs if staff.name], "or")
        who = f"nobody in {names}" if rule.staffs else "no staff"
        hint = f"add {quoted(rule.label)} to a `works` line, or ask for 0"
        problems.add(f"{quoted(rule.label)} has demand, but {who} works it.", rule.span, hint)
        return
    totals = _totals(tuple((staff.crews.size, staff.crews.most) for staff in able))
    sizes = sorted({staff.crews.size for staff in able})
    for _, bound in needed:
        low = int(bound.low or 0)
        if bound.high is not None and (above := totals >> low):
            more = low + (above & -above).bit_length() - 1
            if more > bound.high:
                fewer = (totals & ((1 << low) - 1)).bit_length() - 1
                wanted = counted(low, "person", "people")
                if bound.high > low:
                    wanted = f"{low} to {bound.high} people"
                problems.add(
                    f"Crews of {listed(list(map(str, sizes)))} cannot add up to {wanted} "
                    f"on {quoted(rule.label)}.",
                    rule.span,
                    f"demand counts people; ask for {f'{fewer} or ' if fewer else ''}{more}, "
                    f"or for `at least {low}`",
                    *(Related(staff.crews.span, "the size is set here") for staff in able[:4]),
                )
                return


@lru_cache(maxsize=16)
def _totals(crews: tuple[tuple[int, int], ...]) -> int:
    """Bit n says that whole crews can make n people. `crews` has each size and how many have it."""
    totals, useful = 1, (1 << limits.NUMBER + limits.CREW_SIZE + 1) - 1
    for size, count in crews:
        # Batches of 1, 2, 4, … crews and the remainder make up every number of them.
        batch = 1
        while count:
            taken = min(batch, count)
            totals = (totals | totals << taken * size) & useful
            count, batch = count - taken, batch * 2
    return totals


def _check_weekdays(spec: Spec, hard: Sequence[Demand], problems: Problems) -> None:
    """Refuse demand that differs by weekday where each day's staffing falls on every weekday.

    It does, unless it repeats after whole weeks.
    """
    lows, highs = defaultdict(list), defaultdict(list)
    for rule in hard:
        for day, bound in enumerate(rule.bounds):
            if bound and not spec.splits_a_shift(rule.day):
                lows[subject(rule)].append((bound.low or 0, day, rule))
                if bound.high is not None:
                    highs[subject(rule)].append((bound.high, day, rule))
    for key, tops in highs.items():
        low, busy, rule = max(lows[key], key=lambda each: each[0])
        high, quiet, other = min(tops, key=lambda each: each[0])
        staffs = _counted_by(spec, rule)
        days = lcm(*(7 if staff.stagger_is_open else _repeats_after(staff) for staff in staffs))
        if low > high and days % 7:
            places = dict.fromkeys(staff.layout.span for staff in staffs)
            problems.add(
                f"Staffing that repeats after {counted(days, 'day')} cannot follow this demand by "
                f"weekday: {quoted(rule.label)} is staffed alike on {WEEKDAYS[busy]}, which needs "
                f"{low}, and on {WEEKDAYS[quiet]}, which allows {high}.",
                (other if other.span.line > rule.span.line else rule).span,
                f"allow `{high}..{low}` on every day, or make the stagger or cycle whole weeks",
                *(Related(place, "the rotation is set here") for place in places if place),
            )


def _check_people(
    spec: Spec, hard: Sequence[Demand], staffs: Sequence[Staff], problems: Problems
) -> None:
    """Whether these staffs are too few for the demand that only they can meet."""
    if not all(staff.crews.fixed for staff in staffs):
        return
    own = [rule for rule in hard if all(staff in staffs for staff in _counted_by(spec, rule))]
    asked = [_least_people(own, day) for day in range(7)]
    most, parts = max(asked, key=lambda each: each[0])
    people = sum(staff.people for staff in staffs)
    if most > people and not problems.damaged("crews"):
        problems.damage("crews")
        when = weekdays_text({day for day in range(7) if asked[day][0] == most})
        alone = len(staffs) == 1
        nouns = ("crew", "crews") if alone and staffs[0].crews.size == 1 else ("person", "people")
        needs = counted(most, *nouns) + (of_staff(staffs[0].name) if alone else "")
        have = "is only 1" if people == 1 else f"are only {people:,}"
        terms = [f"{low} on {rule.label}" for low, rule in parts[:_TERMS_SHOWN]]
        terms += ["..."] * (len(parts) > _TERMS_SHOWN)
        problems.add(
            f"The demand on {when} needs {needs}, but there {have}.",
            staffs[0].crews.span,
            f"that is {' + '.join(terms)}; lower it, or try `crews auto`",
            *(Related(rule.span, f"needs {low}") for low, rule in parts[:4]),
        )


def _least_people(rules: Sequence[Demand], day: int) -> tuple[int, list[tuple[Fraction, Demand]]]:
    """The people that a day needs at least, and why: the sum over sets that share no shift."""
    lows = [
        (bound.low, rule)
        for rule in rules
        if rule.day and (bound := rule.bounds[day]) and bound.low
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
