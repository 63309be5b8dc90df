"""Match the shifts of two specs, whatever their order and letter case."""

from collections.abc import Hashable, Mapping
from dataclasses import replace

from shiftlang.files import fold
from shiftlang.model.roster import renumbered
from shiftlang.model.rules import OFF, Rule
from shiftlang.model.spec import Spec


def shift_keys(spec: Spec) -> list[Hashable]:
    """What makes each shift the same one in another spec. A design's have no names yet."""
    return [shift.times if spec.design else fold(shift.name) for shift in spec.shifts]


def recoding(spec: Spec, keys: list[Hashable]) -> dict[int, int]:
    """From the spec's codes to places among `keys`, for the shifts that have one."""
    places = {key: code for code, key in enumerate(keys, 1)}
    own = enumerate(shift_keys(spec), 1)
    return {OFF: OFF} | {code: places[key] for code, key in own if key in places}


def recoded(rule: Rule, codes: Mapping[int, int]) -> Rule:
    return renumbered(rule, lambda day: frozenset(codes[code] for code in day if code in codes))


def aligned(old: Spec, new: Spec) -> Spec | None:
    """The new spec with the old one's codes, if the same rotas can be judged by both."""
    if old.design or new.design or old.stagger != new.stagger:
        return None
    keys = shift_keys(old)
    if crew_range(old) != crew_range(new) or set(keys) != set(shift_keys(new)):
        return None
    shifts = dict(zip(shift_keys(new), new.shifts, strict=True))
    codes = recoding(new, keys)
    rules = tuple(recoded(rule, codes) for rule in new.rules)
    return replace(new, shifts=tuple(shifts[key] for key in keys), rules=rules)


def crew_range(spec: Spec) -> range:
    return range(spec.crews.fewest, spec.crews.most + 1) if spec.crews else range(0)


def same_times(old: Spec, new: Spec) -> bool:
    """For aligned specs. Only then does a rule mean the same in both."""
    return [shift.times for shift in old.shifts] == [shift.times for shift in new.shifts]
