"""A resolved spec, and a rota for it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import accumulate, pairwise

from shiftlang.diagnostics import Diagnostic, InputError, Source
from shiftlang.model.calls import Forecast
from shiftlang.model.dated import Leave
from shiftlang.model.design import Curve, Design
from shiftlang.model.rotation import Offsets, Rotation, Staggered
from shiftlang.model.rules import OFF, DaySet, Rule
from shiftlang.model.shift import Shift, Times, Variant
from shiftlang.model.staff import Crews, Staff

OFF_NAME = "-"
Row = tuple[str, ...]


@dataclass(frozen=True)
class Rota:
    """The rows of each cycle in turn. A cell is a shift's name as declared, or "-" for a day off.

    With several staffs, `staff_rows` says how many of the rows belong to each.
    """

    rows: tuple[Row, ...]
    staff_rows: tuple[int, ...] = ()

    @staticmethod
    def of_staffs(parts: Sequence[Sequence[Row]]) -> "Rota":
        rows = tuple(row for part in parts for row in part)
        return Rota(rows, tuple(map(len, parts)) if len(parts) > 1 else ())

    @property
    def by_staff(self) -> list[tuple[Row, ...]]:
        edges = accumulate(self.staff_rows or [len(self.rows)], initial=0)
        return [self.rows[first:end] for first, end in pairwise(edges)]


@dataclass(frozen=True)
class Cycle:
    """One cycle of a spec, and where it begins among a rota's cells and rows.

    `first_crew` counts within the staff, and is 0 unless the rows are fixed.
    """

    staff: Staff
    rotation: Rotation
    first_cell: int
    first_row: int
    first_crew: int

    @property
    def cells(self) -> slice:
        return slice(self.first_cell, self.first_cell + self.rotation.days)

    @property
    def crew_names(self) -> list[str]:
        crews = range(self.first_crew, self.first_crew + len(self.rotation.offsets))
        return [self.staff.crews.name(crew) for crew in crews]


@dataclass(frozen=True)
class Spec:
    """A rota spec, a shift design, or a design that is then rostered.

    `rules` holds the rota's demand, rules and objectives in source order. With a `design`, `shifts`
    are its candidates in order, until `model.roster.rostered` narrows them to a plan. Only a design
    may have no staff. Every crew starts on the weekday `week_start`.

    A `curve` is demand by the clock beside declared shifts; its default objectives end `rules`. The
    `forecast` says how a curve or a design's demand was derived from calls.

    A spec with no `crews` line is for checking dated plans, and `crews_missing` is then the error
    for all that needs a rota.
    """

    source: Source = field(compare=False)
    title: str | None
    staffs: tuple[Staff, ...]
    shifts: tuple[Shift, ...]
    rules: tuple[Rule, ...]
    design: Design | None = None
    variants: tuple[Variant, ...] = ()
    week_start: int = 0
    curve: Curve | None = None
    forecast: Forecast | None = field(default=None, compare=False)
    leaves: tuple[Leave, ...] = ()
    crews_missing: Diagnostic | None = field(default=None, compare=False)

    @property
    def has_crews(self) -> bool:
        return bool(self.staffs) and self.crews_missing is None

    def require_crews(self) -> None:
        if self.crews_missing:
            raise InputError([self.crews_missing])

    # Days. A rota's cells hold 0 or a shift's code, from 1. Rules also know a code for each
    # variant, after those of the shifts, so that `nights` can hold a shift on Fridays alone.

    @cached_property
    def work(self) -> DaySet:
        return frozenset(range(1, len(self.shifts) + len(self.variants) + 1))

    @cached_property
    def any_day(self) -> DaySet:
        return self.work | {OFF}

    @cached_property
    def times(self) -> tuple[Times | None, ...]:
        """By code."""
        return (None, *(each.times for each in self.shifts), *(v.times for v in self.variants))

    @cached_property
    def codes_by_weekday(self) -> list[list[int]]:
        """For each weekday, the code that rules see in each cell: its own, or its variant's."""
        codes = [list(range(len(self.shifts) + 1)) for _ in range(7)]
        for code, variant in enumerate(self.variants, len(self.shifts) + 1):
            for weekday in variant.weekdays:
                codes[weekday][variant.shift] = code
        return codes

    def named_by(self, shift: int) -> DaySet:
        """What a shift's name means in a rule: the shift and its variants."""
        return frozenset({shift, *(codes[shift] for codes in self.codes_by_weekday)})

    def splits_a_shift(self, *day_sets: DaySet) -> bool:
        """Whether one of the sets holds a shift on some weekdays only, as `nights` may."""
        return any(
            (code in day_set) != (variant.shift in day_set)
            for code, variant in enumerate(self.variants, len(self.shifts) + 1)
            for day_set in day_sets
        )

    def weekday(self, day: int) -> int:
        """The weekday so many days after the start."""
        return (self.week_start + day) % 7

    # Staffs and their cycles.

    @property
    def staff(self) -> Staff:
        """The staff of a spec that has just one."""
        (only,) = self.staffs
        return only

    @property
    def settled(self) -> bool:
        return all(staff.settled for staff in self.staffs)

    @property
    def one_staggered_cycle(self) -> bool:
        """Whether a rota is simply one row for each crew, which all work in turn."""
        return len(self.staffs) == 1 and isinstance(self.staff.layout, Staggered)

    @cached_property
    def cycles(self) -> tuple[Cycle, ...]:
        """Those of each staff in turn. The spec must be settled."""
        cycles, cell, row = [], 0, 0
        for staff in self.staffs:
            for crew, rotation in enumerate(staff.rotations):
                cycles.append(Cycle(staff, rotation, cell, row, crew))
                cell, row = cell + rotation.days, row + len(rotation.row_starts)
        return tuple(cycles)

    def cycles_under(self, rule: Rule) -> list[Cycle]:
        return [cycle for cycle in self.cycles if rule.concerns(cycle.staff.name)]

    def with_staffs(self, staffs: Iterable[Staff]) -> "Spec":
        return replace(self, staffs=tuple(staffs))

    def with_rules(self, rules: Iterable[Rule]) -> "Spec":
        return replace(self, rules=tuple(rules))

    def without_wishes(self) -> "Spec":
        """The same with its hard rules alone."""
        return self.with_rules(rule for rule in self.rules if rule.soft is None)

    # Rotas.

    def settled_by(self, rota: Rota) -> "Spec":
        """The spec with the rota's numbers of crews and, where that is open, its length of row."""

        def settled(staff: Staff, rows: Sequence[Row]) -> Staff:
            if staff.stagger_is_open:
                staff = staff.with_stagger(len(rows[0]) if rows else 7)
            return staff if isinstance(staff.layout, Offsets) else staff.with_crews(len(rows))

        return self.with_staffs(map(settled, self.staffs, rota.by_staff))

    def rota(self, cells: Sequence[int]) -> Rota:
        """`cells` holds each cycle in turn. The spec must be settled."""
        names = [OFF_NAME, *(shift.name for shift in self.shifts)]
        rows: dict[str | None, list[Row]] = {staff.name: [] for staff in self.staffs}
        for cycle in self.cycles:
            days, width = [names[cell] for cell in cells[cycle.cells]], cycle.rotation.row_days
            rows[cycle.staff.name] += (
                tuple(days[at : at + width]) for at in cycle.rotation.row_starts
            )
        return Rota.of_staffs(list(rows.values()))

    def cells(self, rota: Rota) -> tuple[int, ...]:
        codes = {OFF_NAME: OFF} | {shift.name: code for code, shift in enumerate(self.shifts, 1)}
        return tuple(codes[name] for row in rota.rows for name in row)

    # Programs written for version 0.1 may use these. They need a spec with at most one staff.

    @property
    def crews(self) -> Crews | None:
        return self.staff.crews if self.staffs else None

    @property
    def stagger(self) -> int:
        return self.staff.row_days if self.staffs else 7

    def with_crews(self, count: int) -> "Spec":
        return self.with_staffs([self.staff.with_crews(count)])
