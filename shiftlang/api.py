"""The functions behind the public API, which the commands use too."""

import math
import threading
import time
from collections.abc import Callable, Sequence
from dataclasses import replace

from shiftlang.diagnostics import input_error
from shiftlang.engine import tuning
from shiftlang.engine.budget import Budget
from shiftlang.model.result import Progress, Result
from shiftlang.model.rotation import Offsets
from shiftlang.model.spec import Rota, Spec
from shiftlang.model.staff import Staff
from shiftlang.model.words import counted

ROTA_ENGINES = ("auto", "clingo")
DESIGN_ENGINES = (*ROTA_ENGINES, "flow", "tabu")


def solve(
    spec: Spec,
    *,
    time_limit: float = 30.0,
    engine: str = "auto",
    seed: int = 0,
    threads: int = 2,
    alternatives: int = 1,
    earlier: Rota | None = None,
    explain: bool = True,
    progress: Callable[[Progress], None] | None = None,
    stop: threading.Event | None = None,
) -> Result:
    """Find the best rota or design within `time_limit` seconds, or prove that there is none.

    With `earlier`, the rota is the best one that changes the fewest of its cells. `explain` asks
    why a spec is impossible. `progress` may be called from another thread. Setting `stop` ends the
    search with the best answer so far. Raises InputError for a request that cannot be met.
    """
    started = time.monotonic()
    spec.require_crews()
    _check_request(spec, time_limit, engine, threads, alternatives, earlier)
    if earlier is not None:
        earlier = _split_by_staff(earlier, spec)
    over = threading.Event()
    budget = Budget(started + time_limit, engine, seed, threads, (over, stop) if stop else (over,))
    if progress is not None:
        budget = replace(budget, report=progress)
    try:
        if alternatives == 1:
            result = _solved(spec, budget, earlier, explain)
        else:
            from shiftlang.rota.stages.alternatives import with_alternatives

            first = _solved(spec, budget.share(tuning.FIRST_ROTA_SHARE), earlier, explain)
            result = with_alternatives(first, alternatives, budget)
    finally:
        over.set()
    interrupted = stop is not None and stop.is_set()
    return replace(result, interrupted=interrupted, seconds=time.monotonic() - started)


def compile_spec(spec: Spec) -> str:
    """One answer-set program that stock clingo solves."""
    spec.require_crews()
    if spec.design is not None:
        from shiftlang.design import program as design_program

        return design_program.program_text(spec)
    from shiftlang.rota.program import program_text

    return program_text(spec)


def _solved(spec: Spec, budget: Budget, earlier: Rota | None, explain: bool) -> Result:
    if spec.design is not None:
        from shiftlang.design.solve import solve_design

        return solve_design(spec, budget, explain=explain)
    from shiftlang.rota.solve import solve_rota

    return solve_rota(spec, budget, earlier=earlier, explain=explain)


def _check_request(
    spec: Spec, seconds: float, engine: str, threads: int, alternatives: int, earlier: Rota | None
) -> None:
    engines = DESIGN_ENGINES if spec.design else ROTA_ENGINES
    if engine not in engines:
        job = "a design" if spec.design else "a rota"
        raise input_error(f"`{engine}` is no engine for {job}.", hint=f"use {', '.join(engines)}")
    if not 0 < seconds < math.inf:
        raise input_error("The time limit must be a number of seconds above 0.")
    if threads < 1 or alternatives < 1:
        raise input_error("The numbers of threads and of alternatives must be at least 1.")
    if earlier is not None and spec.design is not None:
        raise input_error(
            "An earlier rota cannot steer a design, whose shifts are not yet known.",
            hint="write the designed shifts as a rota spec, and solve that from the earlier rota",
        )


def _split_by_staff(earlier: Rota, spec: Spec) -> Rota:
    """The earlier rota with its `staff_rows`, once each staff's rows have the right length."""
    staffs, rows = spec.staffs, len(earlier.rows)
    counts = earlier.staff_rows or _rows_of_each(staffs, rows)
    if len(counts) != len(staffs) or sum(counts) != rows or min(counts) < 0:
        raise input_error(
            f"It is not clear how the earlier rota's {counted(rows, 'row')} "
            f"should go to the spec's {counted(len(staffs), 'staff')}.",
            hint="give the Rota `staff_rows`, with the number of rows of each staff in turn",
        )
    parts = replace(earlier, staff_rows=counts).by_staff
    for staff, part in zip(staffs, parts, strict=True):
        _check_row_lengths(staff, [len(row) for row in part])
    return Rota.of_staffs(parts)


def _rows_of_each(staffs: Sequence[Staff], rows: int) -> tuple[int, ...]:
    """The one way to share out so many rows, or (). Crews `2` and `1..5` share 6 as (2, 4)."""
    if len(staffs) == 1:
        return (rows,)
    ranges = [
        (len(staff.rotations[0].row_starts),) * 2
        if isinstance(staff.layout, Offsets)
        else (staff.crews.fewest, staff.crews.most)
        for staff in staffs
    ]
    fewest, most = map(sum, zip(*ranges, strict=True))
    # Each staff has at least what the others cannot take, and at most what they can spare.
    lows = tuple(max(low, rows - most + high) for low, high in ranges)
    highs = tuple(min(high, rows - fewest + low) for low, high in ranges)
    return lows if lows == highs else ()


def _check_row_lengths(staff: Staff, lengths: list[int]) -> None:
    whose = "the earlier rota" + (f" for staff `{staff.name}`" if staff.name else "")
    if isinstance(staff.layout, Offsets):
        days = staff.layout.days
        if lengths != [min(7, days - start) for start in range(0, days, 7)]:
            raise input_error(
                f"The rows of {whose} must hold the cycle of {counted(days, 'day')}, a week each."
            )
    elif staff.stagger_is_open:
        if len(set(lengths)) > 1 or 0 in lengths:
            raise input_error(f"Each row of {whose} must have the same number of days, at least 1.")
    elif any(length != staff.row_days for length in lengths):
        raise input_error(f"Each row of {whose} must have {counted(staff.row_days, 'day')}.")
