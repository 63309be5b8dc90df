"""The .rota format: one row a line, in columns that line up."""

from rich.cells import cell_len, set_cell_size

from shiftlang.model.spec import Rota, Spec


def rota_text(spec: Spec, rota: Rota) -> str:
    # The width comes from the spec, so that a changed cell changes only its own line.
    width = max((cell_len(shift.name) for shift in spec.shifts), default=1)
    return "".join(
        " ".join(set_cell_size(cell, width) for cell in row).rstrip() + "\n" for row in rota.rows
    )
