"""Time `shiftlang solve` as a user runs it, start-up included."""

import json
import os
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any, NamedTuple


class Solved(NamedTuple):
    output: dict[str, Any]
    seconds: float
    megabytes: float


def solve_as_command(text: str, limit: float, *options: str) -> Solved:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "instance.shift")
        path.write_text(text, encoding="utf-8")
        command = ["solve", str(path), "--format=json", f"--time-limit={limit}", *options]
        started = time.perf_counter()
        with subprocess.Popen(
            [sys.executable, "-m", "shiftlang", *command], stdout=subprocess.PIPE
        ) as child:
            assert child.stdout is not None
            output = json.load(child.stdout)
            usage = os.wait4(child.pid, 0)[2]
        return Solved(output, time.perf_counter() - started, usage.ru_maxrss / 1024)


def scaled(text: str, factor: int) -> str:
    """The same spec with crews and demand multiplied."""

    def multiplied(part: re.Match[str]) -> str:
        return re.sub(
            r"(?<![\w:])\d+(?![\w:])", lambda number: str(int(number[0]) * factor), part[0]
        )

    return re.sub(
        r"^ *crews \d+|^demand \{.*?\}|^demand [^\n]*", multiplied, text, flags=re.M | re.S
    )
