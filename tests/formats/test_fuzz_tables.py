"""Damaged rota and demand files are read or refused, and never raise anything else.

SHIFTLANG_FUZZ_SECONDS=600 runs each test that long, and SHIFTLANG_FUZZ_SEED picks other inputs.
"""

import re
import zipfile
from io import BytesIO
from pathlib import Path

from shiftlang.diagnostics import InputError
from shiftlang.formats.read import read_rota
from shiftlang.formats.tables.demand import read_demand
from shiftlang.language.load import load, loads
from tests.formats.test_demand_files import CLEAN, curve
from tests.formats.test_saved_rotas import LAYOUTS, SHIFTS
from tests.language.test_fuzz_specs import generators
from tests.sheets import cells, workbook

STORED = Path(__file__).parents[1] / "compatibility"
PIECES = (  # noqa: SIM905
    ',|;|\t|\n|\r|"|-|#| |\0|\x0c|\ufeff|\u200b|=|{|[|]|}|:|null|..|0|1|24:00|6am|²|٣|1e999|'
    "99999999999999999999|Mon|So|Mon 2|Day 1|Total|Crew|Date|Shift|Start|End|From|To|D|M1|off|"
    "31/12/9999|0001-01-01|2027-01-04|sep=;|,,,,,,,\n|A1:XFD99|é|夜"
).split("|")


def damaged_text(rng, text):
    for _ in range(rng.choice([1, 1, 2, 5])):
        parts = re.split(rng.choice([r"(\W)", r"(?<=\n)", r"([,;\n<])"]), text)
        at = rng.randrange(len(parts))
        end = rng.choice([at, at + 1, at + 1, at + rng.randrange(20), len(parts)])
        parts[at:end] = rng.choice([[], [rng.choice(PIECES)], [rng.choice(parts)]])
        text = "".join(parts)
    return text


def damaged(rng, data):
    if rng.random() < 0.05:
        at = rng.randrange(len(data))
        return data[:at] + rng.randbytes(2) + data[at + rng.randrange(4) :]
    if not data.startswith(b"PK"):
        text = damaged_text(rng, data.decode())
        if rng.random() < 0.04:
            return workbook(cells(re.sub(r"[^\n -~]", "", text)))
        return text.encode(rng.choice(["utf-8", "utf-8", "utf-16"]))
    buffer = BytesIO()
    with zipfile.ZipFile(BytesIO(data)) as old, zipfile.ZipFile(buffer, "w") as new:
        victim = rng.choice([name for name in old.namelist() if "xl/" in name])
        for name in old.namelist():
            text = old.read(name).decode()
            new.writestr(name, damaged_text(rng, text) if name == victim else text)
    return buffer.getvalue()


def assert_placed(error):
    assert error.diagnostics
    for problem in error.diagnostics:
        assert problem.span is None or 1 <= problem.span.line <= len(problem.span.source.lines)


def test_the_rota_readers(tmp_path):
    shapes = ("crews 3", "crews auto", "crews Ann, Bo, Cy", "crews 3\nstagger 1 days")
    specs = [loads(f"{SHIFTS}{shape}") for shape in shapes]
    samples = [(spec, "r.csv", text.encode()) for spec in specs for text in LAYOUTS]
    for kind in ("rota", "design", "staffs", "offsets"):
        spec = load(STORED / f"{kind}.shift")
        for path in sorted(set(STORED.glob(f"{kind}*")) - set(STORED.glob("*.shift"))):
            samples += [(spec, path.name, path.read_bytes())] * (3 if "xlsx" in path.name else 12)
    for rng in generators(600):
        spec, name, data = rng.choice(samples)
        (tmp_path / name).write_bytes(damaged(rng, data))
        try:
            stored = read_rota(tmp_path / name, spec, any_size=rng.random() < 0.2)
        except InputError as error:
            assert_placed(error)
        else:
            assert stored.spec.rota(stored.spec.cells(stored.rota)) == stored.rota


def test_the_demand_reader():
    texts = [CLEAN, curve("6:00", "7:00", "8:00"), curve("6am-2pm", "22:00-06:00")]
    texts += ["Day,D,N\nMon-Fri,2..3,1\nSat,1,3\nSun,0,4\n", (STORED / "curve.csv").read_text()]
    samples = [*map(str.encode, texts * 3), (STORED / "staffing.xlsx").read_bytes()]
    for rng in generators(600):
        try:
            rows = read_demand(damaged(rng, rng.choice(samples)), "need", None)
        except InputError as error:
            assert_placed(error)
        else:
            assert rows and all(len(row.bounds) == 7 and row.label for row in rows)
            assert all(0 <= minute <= 1440 for row in rows for minute in row.period or ())
