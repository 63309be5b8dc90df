"""Other ways for a staff to rotate, where the answer rests on a way that nobody may have chosen."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from shiftlang.diagnostics import InputError
from shiftlang.engine import tuning
from shiftlang.engine.budget import Budget
from shiftlang.model.result import Edit
from shiftlang.model.rotation import FixedRows, Layout, Staggered
from shiftlang.model.spec import Spec
from shiftlang.model.staff import Staff
from shiftlang.model.words import counted
from shiftlang.rota.settle import settle


class OtherLayout(NamedTuple):
    """`staff` as written, and the spec that has a rota once `line` is written for it."""

    staff: Staff
    line: str
    spec: Spec

    @property
    def edit(self) -> Edit:
        if written := self.staff.layout.span:
            return Edit(written, self.line)
        crews = self.staff.crews.span
        return Edit(crews, f"{crews.text}\n{crews.line_text[: crews.column - 1]}{self.line}")


def is_assumed(staff: Staff) -> bool:
    return staff.layout == Staggered() and staff.layout.span is None


def other_layouts(spec: Spec, budget: Budget, only: int | None = None) -> Iterator[OtherLayout]:
    """For each staff on one staggered cycle: the first stagger that gives a rota, or fixed rows."""
    hard = spec.without_wishes()
    for at, staff in enumerate(spec.staffs):
        if not isinstance(staff.layout, Staggered) or only not in (None, at):
            continue
        shared = sum(other.layout.span == staff.layout.span for other in spec.staffs) > 1
        if staff.layout.span and shared:
            continue
        ways: list[Layout] = [] if staff.layout.auto else [Staggered(auto=True)]
        ways += [] if staff.layout.span else [FixedRows(7, staff.crews.span)]
        for layout in ways:
            staffs = [*spec.staffs[:at], replace(staff, layout=layout), *spec.staffs[at + 1 :]]
            share = budget.quiet().share(tuning.OTHER_LAYOUT_SHARE / len(spec.staffs))
            try:
                found = settle(hard.with_staffs(staffs), share).spec
            except InputError:
                continue  # That way would pass a limit.
            if found is not None and found.staffs[at].people:
                stagger = f"stagger {counted(found.staffs[at].row_days, 'day')}"
                yield OtherLayout(
                    staff, stagger if isinstance(layout, Staggered) else "fixed rows", found
                )
                break


def for_staff(staff: Staff) -> str:
    return f" for {staff.name}" if staff.name else ""
