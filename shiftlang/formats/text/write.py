"""The .rota format: one row a line, in columns that line up."""

from rich.cells import cell_len, set_cell_size

from shiftlang.model.clock import clock_text
from shiftlang.model.design import Plan
from shiftlang.model.spec import Rota, Spec


def rota_text(spec: Spec, rota: Rota, plan: Plan | None = None) -> str:
    # The width comes from the spec, so that a changed cell changes only its own line.
    width = max((cell_len(shift.name) for shift in spec.shifts), default=1)
    shift_types = "".join(
        f"# shift type {s.name} {clock_text(s.start)}-{clock_text(s.start + s.minutes)}\n"
        for s in (plan.shifts if plan else ())
    )
    return shift_types + "".join(
        " ".join(set_cell_size(cell, width) for cell in row).rstrip() + "\n" for row in rota.rows
    )
