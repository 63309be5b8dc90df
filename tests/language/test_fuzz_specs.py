"""Mangled specs and benchmark files give a result or diagnostics, and nothing else.

SHIFTLANG_FUZZ_SECONDS=600 runs each test that long, and SHIFTLANG_FUZZ_SEED picks other inputs.
"""

import os
import random
import re
import time
from pathlib import Path

import pytest

from shiftlang.diagnostics import InputError, Source
from shiftlang.files import decode
from shiftlang.formats.instances.detect import import_source
from shiftlang.language.load import loads
from shiftlang.language.syntax.format import formatted
from shiftlang.language.syntax.grammar import keywords
from shiftlang.language.syntax.phrases import CLAUSES, STATEMENTS
from tests.formats.test_import import DZN, TEXT, WEEKLY
from tests.random_specs import random_rota_spec

MANUAL = (Path(__file__).parents[2] / "docs/language.md").read_text("utf-8")
SPECS = re.findall(r"```shift\n(.*?)```", MANUAL, re.DOTALL)
SHIFT_DESIGN = (
    "# slot\n360\n# days\n7\n# cyclic\nyes\n" + "0 2 1 0\n" * 7
    + "1\nM Morning 6:00 360 0 360 360 0 *\n4 5\n40\n1 1 1 60\n"
)  # fmt: skip
PIECES = [
    *sorted(map(str.lower, keywords())),
    *(f"\n{usage.example}\n" for usage in (STATEMENTS | CLAUSES).values()),
    *'{}()|*,=-–#"“\\.:;%[]\n\t\r\0\u00a0\u0301\u2028\ufeff\u1680²٣İıſ夜',
    *["..", "0", "1", "2..", "..3", "0.5", "9" * 30, "0h", "7h30", "24:00", "00:00", "99:99"],
    *["Mon", "Fri..Tue", "D", "E", "L", "nights", "eu", "/*", '""', "\ncrews auto\n", "\nuse uk\n"],
    *["20%", "100%", "of 2", "from seniors", "\nstaff s {\n", "\none of {\n", "\n}\n", "on Sat"],
]


def generators(quick):
    seconds = float(os.environ.get("SHIFTLANG_FUZZ_SECONDS", 0))
    seed, end, count = os.environ.get("SHIFTLANG_FUZZ_SEED", ""), time.monotonic() + seconds, 0
    while count < quick or time.monotonic() < end:
        count += 1
        yield random.Random(f"{seed}/{count}")


def mangled(rng, text):
    words = re.findall(rng.choice([r"\w+|\W", r"\S+|\s", r".*\n?"]), text)
    for _ in range(rng.choice([0, 1, 1, 1, 2, 4, 12])):
        at = rng.randrange(len(words) + 1)
        new = rng.choice(
            [[], [rng.choice(PIECES)], [f" {rng.choice(PIECES)} "], words[at - 1 : at]]
        )
        words[at : at + rng.randrange(2)] = new
    data = bytearray("".join(words).encode(rng.choice(["utf-8"] * 8 + ["utf-16"])))
    if data and rng.random() < 0.1:
        data[rng.randrange(len(data))] = rng.randrange(256)
    return bytes(data)


def outcome(work, *arguments):
    """The result, or None for bad input that was reported at real places."""
    try:
        return work(*arguments)
    except InputError as error:
        assert error.diagnostics
        for each in error.diagnostics:
            assert "fault in shiftlang" not in str(each)
            assert not each.span or 1 <= each.span.column <= len(each.span.line_text) + 1
    except Exception as error:
        error.add_note(f"Input: {[getattr(each, 'text', each) for each in arguments]!r}")
        raise
    return None


def test_specs():
    loaded = 0
    for number, rng in enumerate(generators(250)):
        if number % 10 == 0:  # Drawing a spec takes far longer than reading it.
            drawn = random_rota_spec(rng)
        text = rng.choice(SPECS) if rng.random() < 0.6 else drawn
        if source := outcome(decode, mangled(rng, text), "fuzz.shift"):
            spec, tidy = outcome(loads, source.text), outcome(formatted, source)
            assert tidy is not None or spec is None, source.text
            assert tidy is None or outcome(loads, tidy) == spec, source.text
            loaded += spec is not None
    assert loaded > 40


@pytest.mark.parametrize("text", [TEXT, DZN, WEEKLY, SHIFT_DESIGN], ids=range(4))
def test_importers(text):
    assert loads(import_source(Source("fuzz", text))).title == "fuzz"
    for rng in generators(100):
        source = outcome(decode, mangled(rng, text), "fuzz")
        if source and (spec := outcome(import_source, source)):
            try:
                loads(spec)
            except InputError as error:
                # An instance may well ask for more than its crews can give.
                assert "crews, but there" in str(error), source.text
