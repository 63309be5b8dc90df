"""Solve `.shift` files as whole commands, or beside CP-SAT on the same lowered rules.

python benchmarks/everyday.py benchmarks/specs/workplaces --cpsat
"""

import argparse
import csv
import importlib
import sys
import time
from collections.abc import Sequence
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

from whole_command import scaled, solve_as_command

import shiftlang
from shiftlang import Spec, Status
from shiftlang.design.joint import joint_spec
from shiftlang.rota.evaluate import Evaluation
from shiftlang.rota.lowering.lower import lower

CLOSED = (Status.OPTIMAL, Status.INFEASIBLE)
# Its best setting on two cores: fewer workers leave out the searches that give its bounds.
CPSAT_WORKERS = 8


class Run(NamedTuple):
    status: Status
    cost: Fraction | None
    seconds: float

    def __str__(self) -> str:
        cost = "" if self.cost is None else f"{float(self.cost):.10g}"
        return f"{self.status:10} {cost:>9} {self.seconds:5.2f} s"


def ours(spec: Spec, limit: float) -> Run:
    """Like CP-SAT, without start-up and without an explanation."""
    started = time.perf_counter()
    result = shiftlang.solve(spec, time_limit=limit, explain=False)
    cost = result.levels[0].cost if result.levels else None
    return Run(result.status, cost, time.perf_counter() - started)


def cpsat(spec: Spec, limit: float) -> Run:
    from rota_cpsat import solve_with_cpsat

    spec = joint_spec(spec) if spec.design else spec
    started = time.perf_counter()
    status, rota = solve_with_cpsat(spec, limit, CPSAT_WORKERS)
    seconds, problem = time.perf_counter() - started, lower(spec)
    if rota is None or not problem.scales:
        return Run(status, None, seconds)
    whole = Evaluation(problem, tuple(spec.cells(rota))).costs()[0]
    return Run(status, Fraction(whole, next(iter(problem.scales.values()))), seconds)


def known_answer(file: Path) -> dict[str, str] | None:
    answers = file.with_name("answers.csv")
    if not answers.exists():
        return None
    with answers.open(newline="", encoding="utf-8") as table:
        return next((row for row in csv.DictReader(table) if row["spec"] == file.stem), None)


def disagrees(run: Run, answer: dict[str, str] | None) -> bool:
    if answer is None or run.status not in CLOSED:
        return False
    cost = float(answer["cost"]) if answer["cost"] else None
    return run.status != answer["status"] or (None if run.cost is None else float(run.cost)) != cost


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("places", nargs="+", type=Path, help="folders or single specs")
    parser.add_argument("--limit", type=float, default=10, help="seconds for each run")
    parser.add_argument("--times", type=int, default=1, help="multiply crews and demand")
    parser.add_argument("--engine", default="auto")
    parser.add_argument("--no-explain", action="store_true", help="stop at the verdict")
    parser.add_argument("--cpsat", action="store_true", help="compare, where the crews are given")
    return parser.parse_args()


def report(file: Path, line: str, runs: Sequence[Run], times: int) -> bool:
    """Print the line, and return whether a run contradicts the known answer."""
    answer = known_answer(file) if times == 1 else None
    wrong = any(disagrees(run, answer) for run in runs)
    print(f"{file.stem:14} {line}{' WRONG' * wrong}", flush=True)
    return wrong


def time_commands(texts: dict[Path, str], options: argparse.Namespace) -> int:
    runs, peak, faults = [], 0.0, 0
    flags = [f"--engine={options.engine}", *["--no-explain"] * options.no_explain]
    for file, text in texts.items():
        solved = solve_as_command(text, options.limit, *flags)
        levels = solved.output["levels"]
        cost = Fraction(str(levels[0]["cost"])) if levels else None
        runs.append(run := Run(Status(solved.output["status"]), cost, solved.seconds))
        bound = f", bound {levels[0]['bound']}" if run.status is Status.FEASIBLE else ""
        faults += report(file, f"{run} {solved.megabytes:4.0f} MB{bound}", [run], options.times)
        peak = max(peak, solved.megabytes)
    seconds = [run.seconds for run in runs]
    print(
        f"closed {sum(run.status in CLOSED for run in runs)}/{len(runs)}, "
        f"mean {sum(seconds) / len(runs):.2f} s, most {max(seconds):.2f} s, peak {peak:.0f} MB"
    )
    return faults


def compare(texts: dict[Path, str], options: argparse.Namespace) -> int:
    for module in ("rota_cpsat", "shiftlang.rota.guide.advice", "shiftlang.rota.swaps.walk"):
        importlib.import_module(module)  # Start-up is left out on both sides.
    pairs, faults = [], 0
    for file, text in texts.items():
        if (spec := shiftlang.loads(text)).settled:
            pairs.append(pair := (ours(spec, options.limit), cpsat(spec, options.limit)))
            faults += report(file, "shiftlang {} | CP-SAT {}".format(*pair), pair, options.times)
    both = [pair for pair in pairs if all(run.status in CLOSED for run in pair)]
    own, other = (sum(pair[side].seconds for pair in both) for side in (0, 1))
    print(f"both close {len(both)}/{len(pairs)}: shiftlang {own:.1f} s, CP-SAT {other:.1f} s")
    return faults


def main() -> int:
    options = arguments()
    files = [f for p in options.places for f in (sorted(p.glob("*.shift")) if p.is_dir() else [p])]
    texts = {file: scaled(file.read_text(encoding="utf-8"), options.times) for file in files}
    return 1 if (compare if options.cpsat else time_commands)(texts, options) else 0


if __name__ == "__main__":
    sys.exit(main())
