"""Translate other notations into ours, for the rewrites that a template cannot express."""

import re

DASH = "[-\u2010-\u2015\u2212]"
NUMBER_WORDS = ("one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")
_WEEKS_IN = {"fortnight": 2, "month": 52 / 12, "quarter": 13, "year": 52}


def _plain(word: str) -> str:
    """In lower case, also for the Turkish and old letters that `re` takes for `i` and `s`."""
    return re.sub("[İı]", "i", word).casefold()


def period(match: re.Match[str]) -> str:
    """`2pm to 10pm` is `14:00-22:00`. The groups are what leads up to it, and two clock times."""

    def clock(hour: str, minute: str | None, half: str | None) -> str:
        offset = {"am": 0, "pm": 12}.get((half or "").lower())
        return f"{int(hour) if offset is None else int(hour) % 12 + offset:02d}:{minute or '00'}"

    lead, *parts = match.groups()
    joiner = ".." if lead.lower().strip() == "start" else "-"
    return f"{lead}{clock(*parts[:3])}{joiner}{clock(*parts[3:])}"


def with_commas(match: re.Match[str]) -> str:
    """`E L and N` is `E, L, N`."""
    names = re.findall(r"\w+", match[2])
    return match[1] + ", ".join(name for name in names if name.lower() != "and")


def digits(match: re.Match[str]) -> str:
    """`four` is `4`."""
    return str(NUMBER_WORDS.index(_plain(match[0])) + 1)


def runs(match: re.Match[str]) -> str:
    """`4 on 3 off` is `work*4 off*3`. `2-2-3` takes two turns to come round to work again."""
    lengths = re.findall(r"\d+", match[0])
    lengths *= 1 + len(lengths) % 2
    return "pattern " + " ".join(f"{('work', 'off')[i % 2]}*{n}" for i, n in enumerate(lengths))


def letters(match: re.Match[str]) -> str:
    """`DDNN--` is `D D N N - -`."""
    return match[1] + " ".join(re.sub(DASH, "-", match[2].replace(" ", "")))


def weeks(match: re.Match[str]) -> str:
    """`per month` is `in any 4 weeks`, and `in any 3 months` is `in any 13 weeks`."""
    return f"in any {round(int(match[1] or 1) * _WEEKS_IN[_plain(match[2])])} weeks"


def weekly_pay(match: re.Match[str]) -> str:
    """`pay 26000 per year` is `pay 500 per week`."""
    amount = f"{float(match[1]) / _WEEKS_IN[_plain(match[2])]:.2f}".removesuffix(".00")
    return f"pay {amount} per week"


def extra_pay(match: re.Match[str]) -> str:
    """`pay 1.5x` is `pay 50% extra`."""
    return f"pay {(float(match[1]) - 1) * 100:g}% extra"


def percent(match: re.Match[str]) -> str:
    """Both `0.2` and `20` are `20%`."""
    number = float(match[2])
    return f"{match[1]}{number * 100 if number < 1 else number:g}%"
