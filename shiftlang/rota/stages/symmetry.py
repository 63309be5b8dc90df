"""Rules that keep one of the turns of a cycle by whole rows, which spares clingo all the others."""

from shiftlang import limits
from shiftlang.model.rules import Fix
from shiftlang.model.spec import Spec
from shiftlang.rota.stages.shape import crews_of

# Turns are compared day by day: first on their days off, then on each shift. Only `fix` tells the
# rows apart, so a turn that breaks a pin is no rival. None of this holds without `least_turn`.
_RULES = r"""
#defined pin_bars/2.
turned(Turn, Day, (Day+Turn) \ Days) :- turn(Turn), day(Day, 0), cycle(0, 0, Days).
unpinned(Turn) :- pin_bars(Day, Kind), turned(Turn, Day, Other), cell(Other, Kind).
alike(Turn, 0, 0) :- least_turn(1), turn(Turn), not unpinned(Turn).
alike(Turn, Kind+1, 0) :- alike(Turn, Kind, Days), cycle(0, 0, Days), compared(Kind+1).
alike(Turn, Kind, Day+1) :- alike(Turn, Kind, Day), turned(Turn, Day, Other), cell(Other, Kind).
alike(Turn, Kind, Day+1) :- alike(Turn, Kind, Day), day(Day, 0), not cell(Day, Kind).
:- alike(Turn, Kind, Day), turned(Turn, Day, Other), not cell(Day, Kind), cell(Other, Kind).
"""
_RULES_PER_DAY = 3
# The quickest of clingo's presets at going through all that these rules leave.
PROVING = ("--configuration=frumpy",)


def least_turn_rules(spec: Spec, *, days_off_only: bool = False) -> str | None:
    """None where turns may differ in cost, or where the rules would be too many."""
    crews, kinds = crews_of(spec), 1 if days_off_only else len(spec.shifts)
    fixes = [rule for rule in spec.rules if isinstance(rule, Fix)]
    size = _RULES_PER_DAY * crews**2 * spec.stagger * kinds
    if size > limits.GROUND_SIZE or any(rule.soft for rule in fixes):
        return None
    pins = (
        f"pin_bars({rule.row * spec.stagger + day},{kind})."
        for rule in fixes
        for day, allowed in enumerate(rule.days)
        for kind in sorted(spec.any_day - allowed)
    )
    facts = f"turn({spec.stagger} * (1..{crews - 1})). compared(0..{kinds - 1})."
    return " ".join([_RULES, facts, *pins])
