"""What an answer says of its demand by the clock."""

from collections.abc import Iterator
from fractions import Fraction

from shiftlang.model.clock import DAY, HOUR, WEEK, marked_times_text, number_text
from shiftlang.model.defaults import DEVIATION_NOTE, is_default, names
from shiftlang.model.measures import MeasureKind
from shiftlang.model.spec import Spec


def notes_on_curve(spec: Spec, *, answered: bool) -> Iterator[str]:
    assert spec.curve is not None
    missed = [needed for needed in spec.curve.demand for _ in range(spec.curve.slot)]
    for weekday, codes in enumerate(spec.codes_by_weekday):
        for times in filter(None, (spec.times[code] for code in codes)):
            for minute in () if times.standby else range(times.start, times.end):
                missed[(weekday * DAY + minute) % WEEK] = 0
    if any(missed):
        hours = number_text(Fraction(sum(missed), HOUR))
        yield (
            f"No shift reaches the demand at {marked_times_text(list(map(bool, missed)), 1)}. "
            f"That is {hours}h of shortage a week in every rota."
        )
    if answered and any(is_default(spec, rule) for rule in spec.rules):
        yield DEVIATION_NOTE
    elif answered and not any(names(rule, MeasureKind.EXCESS) for rule in spec.rules):
        yield "No objective or rule names excess; `minimize excess` may give less."
