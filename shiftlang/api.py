"""The functions behind the public API, which the commands use too."""

import math
import threading
import time
from collections.abc import Callable
from dataclasses import replace

from shiftlang.diagnostics import input_error
from shiftlang.engine import tuning
from shiftlang.engine.budget import Budget
from shiftlang.model.result import Progress, Result
from shiftlang.model.spec import Rota, Spec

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
    _check_request(spec, time_limit, engine, threads, alternatives, earlier)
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
    """One answer-set program that stock clingo solves. For a design, it is the design's."""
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
    if earlier is not None and any(len(row) != spec.stagger for row in earlier.rows):
        raise input_error(f"Each row of the earlier rota must have {spec.stagger} days.")
