"""Solve folders of rota instances with shiftlang, plain clingo and CP-SAT under one time limit.

python benchmarks/rotas.py real challenge --answers answers.csv --task weekends
"""

import argparse
import csv
import random
import sys
import time
from dataclasses import dataclass
from pathlib import Path

from whole_command import scaled, solve_as_command

import shiftlang
from shiftlang import Rota, Spec, Status
from shiftlang.formats.instances.detect import import_file
from shiftlang.judge.judge import judge

TASKS = {
    "decide": "",
    "weekends": "maximize weekends off\n",
    "rest": "rest at least 11h\nrest at least 36h per week\n"
    "maximize weekends off priority 2\nminimize weekend gap\n",
}
SOLVERS = ("auto", "clingo", "cpsat", "process")
CLOSED = (Status.OPTIMAL, Status.INFEASIBLE)


@dataclass(frozen=True)
class Run:
    status: Status
    rota: Rota | None
    seconds: float
    first_answer: float | None = None
    megabytes: float | None = None


def run(solver: str, text: str, limit: float) -> Run:
    """Time from the spec's text to the judged rota. `process` is `auto` as a whole command."""
    if solver == "process":
        return run_as_process(text, limit)
    started = time.perf_counter()
    spec = shiftlang.loads(text)
    if solver == "cpsat":
        from rota_cpsat import solve_with_cpsat

        return Run(*solve_with_cpsat(spec, limit, workers=2), time.perf_counter() - started)
    found: list[float] = []
    result = shiftlang.solve(
        spec,
        engine=solver,
        time_limit=limit,
        explain=False,
        progress=lambda now: found.append(time.perf_counter() - started) if now.found else None,
    )
    seconds = time.perf_counter() - started
    first = found[0] if found else seconds if result.status in CLOSED else None
    return Run(result.status, result.rota, seconds, first)


def run_as_process(text: str, limit: float) -> Run:
    output, seconds, megabytes = solve_as_command(text, limit, "--no-explain")
    rota = Rota(tuple(map(tuple, output["rota"]))) if output["rota"] else None
    return Run(Status(output["status"]), rota, seconds, megabytes=megabytes)


def fault(spec: Spec, outcome: Run, task: str, answer: dict[str, str] | None) -> str | None:
    verdict = judge(spec, outcome.rota) if outcome.rota else None
    if verdict and verdict.violations:
        return "the rota breaks a rule"
    if answer is None or outcome.status is Status.UNKNOWN:
        return None
    if (verdict is not None) != (answer["verdict"] == "feasible") and (verdict or task != "rest"):
        return f"the answers file says {answer['verdict']}"
    if verdict and task == "weekends":
        ours, known = verdict.values[0].value, int(answer["weekends_off"])
        if ours > known or (ours < known and outcome.status is Status.OPTIMAL):
            return f"{ours} weekends off, but the answers file says {known}"
    return None


def summary(solver: str, runs: list[Run]) -> str:
    seconds = [outcome.seconds for outcome in runs]
    answered = sum(outcome.status is not Status.UNKNOWN for outcome in runs)
    closed = sum(outcome.status in CLOSED for outcome in runs)
    line = (
        f"{solver:8} answered {answered}/{len(runs)}, closed {closed}, total {sum(seconds):.1f} s, "
        f"mean {sum(seconds) / len(runs):.3f} s, most {max(seconds):.2f} s"
    )
    if firsts := [r.first_answer for r in runs if r.first_answer is not None]:
        line += f", slowest first answer {max(firsts):.2f} s"
    if peaks := [r.megabytes for r in runs if r.megabytes is not None]:
        line += f", peak {max(peaks):.0f} MB"
    return line


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("places", nargs="+", type=Path, help="folders or single instances")
    parser.add_argument("--answers", type=Path, help="CSV of instance, verdict, weekends_off")
    parser.add_argument("--task", choices=TASKS, default="decide")
    parser.add_argument("--solvers", nargs="+", choices=SOLVERS, default=SOLVERS[:3])
    parser.add_argument("--limit", type=float, default=10, help="seconds for each run")
    parser.add_argument("--sample", type=int, help="a seeded sample of this many instances")
    parser.add_argument("--times", type=int, default=1, help="multiply crews and demand")
    return parser.parse_args()


def main() -> int:
    options = arguments()
    files = [f for p in options.places for f in (sorted(p.iterdir()) if p.is_dir() else [p])]
    files = [file for file in files if file.suffix in (".txt", ".dzn")]
    if options.sample:
        files = sorted(random.Random(0).sample(files, options.sample))
    answers = {}
    if options.answers:
        with options.answers.open(newline="", encoding="utf-8") as table:
            answers = {row["instance"]: row for row in csv.DictReader(table)}
    runs: dict[str, list[Run]] = {solver: [] for solver in options.solvers}
    faults = 0
    for file in files:
        text = scaled(import_file(file), options.times) + TASKS[options.task]
        spec, line = shiftlang.loads(text), f"{file.stem:26}"
        for solver in options.solvers:
            outcome = run(solver, text, options.limit)
            runs[solver].append(outcome)
            values = judge(spec, outcome.rota).values if outcome.rota else ()
            figures = " ".join(str(objective.value) for objective in values)
            line += f" | {solver} {outcome.status:10} {outcome.seconds:6.2f} s {figures:6}"
            if wrong := fault(spec, outcome, options.task, answers.get(file.stem)):
                line += f" WRONG: {wrong}"
                faults += 1
        print(line, flush=True)
    print(*(summary(solver, done) for solver, done in runs.items()), f"{faults} wrong", sep="\n")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
