"""Solve a folder of shift design instances with shiftlang, CP-SAT and HiGHS under one time limit.

python benchmarks/designs.py designs --best-known designs/best-known.csv --only "3-*"

The cost is the published one: worker-minutes of shortage and excess, plus the file's weight for
each shift type, with no duties term. Each run is a process of its own, and the judge prices its
design. Peak memory needs Linux or macOS.
"""

import argparse
import csv
import multiprocessing
import re
import resource
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from fnmatch import fnmatch
from pathlib import Path

from design_models import solve_with_cpsat, solve_with_highs

import shiftlang
from shiftlang.formats.instances.detect import import_file
from shiftlang.judge.design import judge_plan

PLAIN = {"cpsat": solve_with_cpsat, "highs": solve_with_highs}
SOLVERS = ("auto", *PLAIN, "tabu", "flow", "clingo")
# ru_maxrss is in bytes on macOS, and in kilobytes elsewhere.
RSS_UNIT = 1 if sys.platform == "darwin" else 1024


@dataclass(frozen=True)
class Run:
    """`found_after` is when the last improvement came, where the solver tells."""

    cost: float
    proven: bool
    seconds: float
    megabytes: float
    bound: float | None = None
    found_after: float | None = None

    def __str__(self) -> str:
        proof = "*" if self.proven else "" if self.bound is None else f" (≥ {self.bound:g})"
        found = "" if self.found_after is None else f", found in {self.found_after:.1f} s"
        return f"{self.cost:g}{proof}, {self.seconds:.1f} s{found}, {self.megabytes:.0f} MB"


def spec_text(file: Path, slot: int | None) -> str:
    text = re.sub(r"^prefer duties .*\n", "", import_file(file), flags=re.MULTILINE)
    return re.sub(r"^slot .*", f"slot {slot}min", text, flags=re.MULTILINE) if slot else text


def run(solver: str, text: str, limit: float, seed: int) -> Run:
    started = time.perf_counter()
    spec = shiftlang.loads(text)
    assert spec.design is not None
    bound, first_seen = None, {}
    if solver in PLAIN:
        plan, proven = PLAIN[solver](spec.design, limit)
    else:
        result = shiftlang.solve(
            spec,
            engine=solver,
            time_limit=limit,
            seed=seed,
            progress=lambda now: first_seen.setdefault(now.costs, time.perf_counter() - started),
        )
        plan, proven = result.design, result.status is shiftlang.Status.OPTIMAL
        bound = float(result.levels[0].bound) if result.levels else None
    seconds = time.perf_counter() - started
    costs = tuple(judge_plan(spec.design, plan).costs.values()) if plan else (float("inf"),)
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * RSS_UNIT / 1e6
    return Run(float(costs[0]), proven, seconds, megabytes, bound, first_seen.get(costs))


def faults(runs: dict[str, Run], known: float | None) -> list[str]:
    """No bound and no proof may stand above a cost that anyone has reached."""
    reached = min([*(run.cost for run in runs.values()), float("inf") if known is None else known])
    return [
        f"{solver} claims that {reached:g} cannot be reached"
        for solver, run in runs.items()
        if (run.cost if run.proven else run.bound or 0) > reached
    ]


def summary(solver: str, table: dict[str, dict[str, Run]], known: dict[str, float]) -> str:
    runs = {name: row[solver] for name, row in table.items()}
    best = sum(row[solver].cost == min(r.cost for r in row.values()) for row in table.values())
    line = (
        f"{solver}: best or tied on {best} of {len(runs)}, "
        f"proven on {sum(run.proven for run in runs.values())}, "
        f"{sum(run.seconds for run in runs.values()):.0f} s in all, "
        f"peak {max(run.megabytes for run in runs.values()):.0f} MB"
    )
    if ratios := [run.cost / known[name] for name, run in runs.items() if known.get(name)]:
        line += f"; at or below the best known on {sum(r <= 1 for r in ratios)} of {len(ratios)}"
        line += f", at worst {max(ratios) - 1:+.1%}"
    return line


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("folder", type=Path)
    parser.add_argument("--best-known", type=Path, help="CSV of instance, cost")
    parser.add_argument("--only", nargs="+", default=["*"], help="instances, such as 1-2 or '3-*'")
    parser.add_argument("--solvers", nargs="+", choices=SOLVERS, default=SOLVERS[:3])
    parser.add_argument("--limit", type=float, default=10, help="seconds for each run")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--slot", type=int, help="solve on a finer grid, of this many minutes")
    return parser.parse_args()


def main() -> int:
    options = arguments()
    files = sorted(
        (f for f in options.folder.glob("*.txt") if any(fnmatch(f.stem, p) for p in options.only)),
        key=lambda file: re.sub(r"\d+", lambda digits: digits[0].zfill(9), file.stem),
    )
    if not files:
        sys.exit(f"No instance in {options.folder} matches.")
    known = {}
    if options.best_known:
        with options.best_known.open(newline="", encoding="utf-8") as rows:
            known = {row["instance"]: float(row["cost"]) for row in csv.DictReader(rows)}
    print(f"| Instance | Best known | {' | '.join(options.solvers)} |")
    print("|---" * (len(options.solvers) + 2) + "|")
    table: dict[str, dict[str, Run]] = {}
    found = []
    for file in files:
        text, name = spec_text(file, options.slot), file.stem
        row = table[name] = {}
        for solver in options.solvers:
            with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
                row[solver] = process.submit(
                    run, solver, text, options.limit, options.seed
                ).result()
        published = f"{known[name]:g}" if name in known else ""
        print(f"| {name} | {published} | {' | '.join(map(str, row.values()))} |", flush=True)
        found += [f"{name}: {fault}" for fault in faults(row, known.get(name))]
    print("\n* proven best\n")
    print(*(summary(solver, table, known) for solver in options.solvers), *found, sep="\n")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
