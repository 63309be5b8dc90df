"""Match the shifts and staffs of two specs by name, whatever their order and letter case."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from functools import cache

from shiftlang.files import fold
from shiftlang.model.roster import renumbered, renumbered_staff
from shiftlang.model.rotation import Layout, Offsets, Staggered
from shiftlang.model.rules import OFF, DaySet
from shiftlang.model.spec import OFF_NAME, Rota, Spec
from shiftlang.model.staff import Staff


def shift_keys(spec: Spec) -> list[Hashable]:
    """What makes each shift the same one in another spec: its name, or in a design its times."""
    return [shift.times if spec.design else fold(shift.name) for shift in spec.shifts]


def staff_key(name: str | None) -> str:
    return fold(name or "")


def crew_range(staff: Staff) -> range:
    return range(staff.crews.fewest, staff.crews.most + 1)


def plain_layout(layout: Layout) -> Layout:
    """One value for all spellings of a layout: `cycle 14 days offsets 7 0` is a stagger of 7."""
    if not isinstance(layout, Offsets):
        return layout
    offsets = tuple(sorted(layout.offsets))
    weekly = layout.days % 7 == 0 and offsets == tuple(range(0, layout.days, 7))
    return Staggered() if weekly else replace(layout, offsets=offsets)


def common_codes(spec: Spec, keys: Sequence[Hashable]) -> Callable[[DaySet], DaySet]:
    """A function from the spec's sets of days to sets that mean the same for any spec.

    Each shift among `keys` gets eight codes: one for each weekday, and one for its usual times.
    So `nights` can be compared with another spec's, where it holds D on Fridays alone.
    """
    places = {key: place for place, key in enumerate(keys)}
    codes = {OFF: [OFF]}
    for shift, key in enumerate(shift_keys(spec), 1):
        if key in places:
            seen = [*(weekday[shift] for weekday in spec.codes_by_weekday), shift]
            for common, code in enumerate(seen, 8 * places[key] + 1):
                codes.setdefault(code, []).append(common)
    return cache(lambda day: frozenset(common for code in day for common in codes.get(code, ())))


def aligned(old: Spec, new: Spec) -> Spec | None:
    """The new spec with shifts and staffs in the old one's order, so that both read the same cells.

    None where their rotas have other shapes or other shifts.
    """
    if old.design or new.design or _grid(old) != _grid(new):
        return None
    keys = shift_keys(old)
    codes = {code: keys.index(key) + 1 for code, key in enumerate(shift_keys(new), 1)}

    def moved(day: DaySet) -> DaySet:
        return frozenset(codes.get(code, code) for code in day)

    shifts = dict(zip(shift_keys(new), new.shifts, strict=True))
    staffs = {staff_key(staff.name): renumbered_staff(staff, moved) for staff in new.staffs}
    return replace(
        new,
        shifts=tuple(shifts[key] for key in keys),
        variants=tuple(replace(variant, shift=codes[variant.shift]) for variant in new.variants),
        staffs=tuple(staffs[staff_key(staff.name)] for staff in old.staffs),
        rules=tuple(renumbered(rule, moved) for rule in new.rules),
    )


def translated(rota: Rota, source: Spec, target: Spec) -> Rota:
    """A rota for `source`, with its staffs ordered and its shifts spelt as in `target`."""
    names = {OFF_NAME: OFF_NAME} | {fold(shift.name): shift.name for shift in target.shifts}
    rows = {
        staff_key(staff.name): [tuple(names[fold(cell)] for cell in row) for row in own]
        for staff, own in zip(source.staffs, rota.by_staff, strict=True)
    }
    return Rota.of_staffs([rows[staff_key(staff.name)] for staff in target.staffs])


def _grid(spec: Spec) -> object:
    staffs = {staff_key(s.name): (crew_range(s), plain_layout(s.layout)) for s in spec.staffs}
    return spec.week_start, set(shift_keys(spec)), staffs
