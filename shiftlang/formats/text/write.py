"""The .rota format: one row a line, in columns that line up."""

from rich.cells import cell_len, set_cell_size

from shiftlang.model.design import Plan, ShiftType
from shiftlang.model.spec import Rota, Spec


def rota_text(spec: Spec, rota: Rota, plan: Plan | None = None) -> str:
    # The width comes from the spec, so that a changed cell changes only its own line.
    width = max((cell_len(shift.name) for shift in spec.shifts), default=1)
    lines = [_shift_type(spec, shift) for shift in (plan.shifts if plan else ())]
    for staff, rows in zip(spec.staffs, rota.by_staff, strict=True):
        if staff.name:
            lines += [""] * bool(lines) + [f"[{staff.name}]"]
        lines += (" ".join(set_cell_size(cell, width) for cell in row).rstrip() for row in rows)
    return "".join(f"{line}\n" for line in lines)


def _shift_type(spec: Spec, shift: ShiftType) -> str:
    line = f"# shift type {shift.name} {shift.period}"
    # Counting down the columns gives the workers only for single people in rows from Monday.
    countable = spec.one_staggered_cycle and not (spec.staff.name or spec.week_start)
    if countable and spec.staff.crews.size == 1:
        return line
    return f"{line} workers {' '.join(map(str, shift.workers))}"
