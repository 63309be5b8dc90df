"""Time each stage of `shiftlang list` as a whole process: on the plant, and on rota instances.

python benchmarks/stages.py real --most-crews 50
"""

import argparse
import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import shiftlang
from shiftlang.formats.instances.detect import import_file
from shiftlang.rota.stages.choices import Stage

PLANT = (Path(__file__).parent.parent / "examples" / "plant.shift").read_text(encoding="utf-8")
CHOSEN = PLANT + "blocks 7 7 7 7 5 5 4\n"
# The label, the spec, what follows `list`, and the count that must come out.
PLANT_RUNS = (
    ("plant", PLANT, "classes", 6),
    ("plant", PLANT, "classes --all", 23),
    ("plant", PLANT, "series", None),
    ("plant", PLANT, "series --all", None),
    ("plant", PLANT, "orders", None),
    ("plant", PLANT, "terms", None),
    ("plant", PLANT, "rotas", None),
    ("one class", CHOSEN, "orders", 5),
    ("one class", CHOSEN, "terms", None),
    ("one class", CHOSEN, "rotas", None),
    ("one class", CHOSEN, "rotas --count", 16_128),
    ("plant", PLANT, "rotas --count", 61_992),
)
FIRST = 10


def run(text: str, words: str, limit: float) -> tuple[dict, float]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "instance.shift")
        path.write_text(text, encoding="utf-8")
        command = ["list", *words.split(), str(path), "--format=json", f"--time-limit={limit}"]
        started = time.perf_counter()
        child = subprocess.run(
            [sys.executable, "-m", "shiftlang", *command], stdout=subprocess.PIPE, check=False
        )
    return json.loads(child.stdout), time.perf_counter() - started


def plant(limit: float) -> int:
    """Returns the number of wrong counts."""
    faults = 0
    for label, text, words, expected in PLANT_RUNS:
        listing, seconds = run(text, words, limit)
        wrong = expected is not None and (listing["count"], listing["complete"]) != (expected, True)
        remark = f" WRONG: not {expected}" if wrong else "" if listing["complete"] else " and more"
        print(f"{label:10} {words:14} {seconds:6.2f} s {listing['count']:6}{remark}", flush=True)
        faults += wrong
    return faults


def instances(files: list[Path], most_crews: int, limit: float) -> None:
    """A stage has answered once it has its first choices, or has shown that there are fewer."""
    times: dict[Stage, list[float]] = {stage: [] for stage in Stage}
    tried = 0
    for file in files:
        text = import_file(file)
        crews = shiftlang.loads(text).staff.crews
        if crews.fewest > most_crews:
            continue
        tried += 1
        line = f"{file.stem:14} {crews.fewest:3} crews"
        for stage in Stage:
            listing, seconds = run(text, f"{stage} --limit={FIRST}", limit)
            answered = listing["complete"] or listing["count"] == FIRST
            marks = "?" * (not listing["ranked"]) + "!" * (not answered)
            line += f" | {stage} {listing['count']:2} {seconds:5.2f} s {marks:2}"
            times[stage] += [seconds] * answered
        print(line, flush=True)
    print("? the ranking is not proven; ! the time ran out first")
    for stage, seconds in times.items():
        if seconds:
            mean, most = sum(seconds) / len(seconds), max(seconds)
            print(
                f"{stage:8} answered {len(seconds)}/{tried}, mean {mean:.2f} s, most {most:.2f} s"
            )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("places", nargs="*", type=Path, help="folders or single instances")
    parser.add_argument("--most-crews", type=int, default=50, help="skip larger instances")
    parser.add_argument("--limit", type=float, default=10, help="seconds for each run")
    options = parser.parse_args()
    faults = plant(options.limit)
    files = [f for p in options.places for f in (sorted(p.iterdir()) if p.is_dir() else [p])]
    if files := [file for file in files if file.suffix in (".txt", ".dzn")]:
        instances(files, options.most_crews, options.limit)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
