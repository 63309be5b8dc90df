"""Time `shiftlang export` of a year for 163 crews in each format, and reading it back.

Each figure is of a whole process. Peak memory needs Linux or macOS.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

FORMATS = ("rota", "json", "csv", "xlsx", "html", "ics")
READ_BACK = ("csv", "xlsx")
SPEC = """\
title "Works"
crews {crews}
shift D "Day"       06:00-14:00
shift A "Afternoon" 14:00-22:00
shift N "Night"     22:00-06:00
demand D 1..
demand A 1..
demand N 1..
block work at most 6
rest at least 11h
hours at most 48h on average
maximize weekends off
"""
HEADER = "| Work | Seconds | CPU seconds | Peak MB | File kB |\n|---|---|---|---|---|"
BLOCK = "DDAANN--"
# ru_maxrss is in bytes on macOS, and in kilobytes elsewhere.
RSS_UNIT = 1 if sys.platform == "darwin" else 1024


def rota_text(crews: int) -> str:
    days = (BLOCK * (7 * crews // len(BLOCK))).ljust(7 * crews, "-")
    return "".join(" ".join(days[at : at + 7]) + "\n" for at in range(0, len(days), 7))


def measure(label: str, file: Path, *arguments: str | Path, status: int = 0) -> None:
    began = time.perf_counter()
    command = [sys.executable, "-m", "shiftlang", *map(str, arguments)]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as process:
        assert process.stderr is not None
        errors = process.stderr.read().decode()
        _, ending, usage = os.wait4(process.pid, 0)
    if os.waitstatus_to_exitcode(ending) != status:
        sys.exit(f"{label} failed.\n{errors}")
    seconds, memory = time.perf_counter() - began, usage.ru_maxrss * RSS_UNIT / 1e6
    cpu, size = usage.ru_utime + usage.ru_stime, file.stat().st_size / 1e3
    print(f"| {label} | {seconds:.2f} | {cpu:.2f} | {memory:.0f} | {size:,.0f} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--crews", type=int, default=163)
    parser.add_argument("--weeks", type=int, default=53)
    options = parser.parse_args()
    dates = ("--start", "2027-01-04", "--weeks", str(options.weeks), "--timezone", "Europe/Vienna")
    print(HEADER)
    with tempfile.TemporaryDirectory() as folder:
        spec, rota = Path(folder, "works.shift"), Path(folder, "works.rota")
        spec.write_text(SPEC.format(crews=options.crews))
        rota.write_text(rota_text(options.crews))
        for suffix in FORMATS:
            file = Path(folder, f"year.{suffix}")
            measure(f"export {suffix}", file, "export", spec, rota, "-o", file, *dates)
            if suffix in READ_BACK:
                measure(f"check {suffix}", file, "check", spec, file)


if __name__ == "__main__":
    main()
