"""Near misses: what people type, and the spelling that they probably meant."""

import re
from collections.abc import Callable, Iterator

_DASH = "[-\u2010-\u2015\u2212]"
_TO = rf"(?:\s*(?:{_DASH}|\.{{2,}}|…)\s*|\s+to\s+)"
_WEEKDAY = r"\b(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*"
_AMOUNT = r"(?<![\d:.])\d+(?:\.\d+)?(?:h\d*|min)?(?![\d:])"
_TIME = r"\d\d?:\d\d"
_CLOCK = r"(\d\d?)(?:[:.h]?(\d\d))?(?::00)?\s*(am|pm|h)?"


def _period(match: re.Match[str]) -> str:
    def clock(hour: str, minute: str | None, half: str | None) -> str:
        offset = {"am": 0, "pm": 12}.get((half or "").lower())
        return f"{int(hour) if offset is None else int(hour) % 12 + offset:02d}:{minute or '00'}"

    lead, *parts = match.groups()
    joiner = ".." if lead.lower().strip() == "start" else "-"
    return f"{lead}{clock(*parts[:3])}{joiner}{clock(*parts[3:])}"


def _with_commas(match: re.Match[str]) -> str:
    names = re.findall(r"\w+", match[2])
    return match[1] + ", ".join(name for name in names if name.lower() != "and")


_REWRITES: tuple[tuple[str, str | Callable[[re.Match[str]], str]], ...] = (
    (r"\s*(?://|;).*$|\.$(?<!\.\.)", ""),
    (r"^((?:prefer )?\w+)\s*[:=]\s*", r"\1 "),
    (r"['‘’`]([^'‘’`]*)['‘’`]", r'"\1"'),
    (r'^(title|use|demand from)\s+([^"“„]+)$', r'\1 "\2"'),
    (r'^((?:shift|template) \w+) (?!start|break)([^\W\d][^\d"]*?)(?= \d| start|$)', r'\1 "\2"'),
    (r"^prefer (?=avoid|m(?:ax|in)imi)", ""),
    (r"^(?:never|no)\b", "forbid"),
    (r"^((?:forbid|avoid) \w+) ?, ?(\w+)$", r"\1 \2"),
    (r"^prefer ((?:full )?weekends off|long weekends|sundays off)$", r"maximize \1"),
    (r"^max(?:imum)?\.? (\d+) (\w+) in a row$", r"block \2 at most \1"),
    (r"^((?:prefer )?)((?:night|afternoon|morning)s at (?:least|most))", r"\1count \2"),
    (r"^(m(?:ax|in)imi[sz]e) ((?:night|afternoon|morning)s)\b", r"\1 count \2"),
    (r"^blocks (?=\D)", "block "),
    (r"^((?:prefer )?fix) (?=\d)", r"\1 row "),
    (r"\bat(least|most)\b", r"at \1"),
    (r"\b(?:free weekends?|weekend off)\b|(?<=imi[sz]e )weekends$", "weekends off"),
    (r"\b(?:in|out of) (\d+)$", r"in any \1 weeks"),
    (rf"^((?:forbid|avoid) (?!.*\bon\b).*?) ({_WEEKDAY})", r"\1 on \2"),
    (r"(\d)\.{3,}", r"\1.."),
    (r"^(?:include|import)\b", "use"),
    (r"^(?:teams|employees|workers|people|staff)\b", "crews"),
    (r"\bmax(?:imum)?\b\.?|<=|≤|\bup to\b|\bno more than\b", " at most "),
    (r"\bmin(?:imum)?\b\.?(?=\s*\d)|>=|≥", " at least "),
    (r"\bexactly\s+|(?<=\w)\s*[=:]\s+(?=\d)", " "),
    (r"(\d)\s*(?:hours?|hrs?|h)\b", r"\1h"),
    (r"(\d)\s*(?:minutes?|mins?|m)\b", r"\1min"),
    (r"(\dh) (\d+)min", r"\1\2"),
    (r"(\d),(\d)", r"\1.\2"),
    (rf'^((?:shift \w+(?: "[^"]*")?|closed) )\s*{_CLOCK}{_TO}{_CLOCK}(?!\S)', _period),
    (rf"(\bstart )\s*{_CLOCK}{_TO}{_CLOCK}(?!\S)", _period),
    (rf"^(){_CLOCK}{_TO}{_CLOCK}(?!\S)", _period),
    (rf"({_AMOUNT}){_TO}({_AMOUNT})", r"\1..\2"),
    (rf"({_WEEKDAY}){_TO}({_WEEKDAY})", r"\1..\2"),
    (r"\b(tue|wed|thu)(?:s|r|rs)\b", r"\1"),
    (r"\b((?:mon|tues|wednes|thurs|fri|satur|sun)day)s\b(?! off)", r"\1"),
    (r"\bon weekends?\b", "on Sat, Sun"),
    (r"\bon weekdays\b", "on Mon..Fri"),
    (rf"at least ({_AMOUNT}),? (?:and )?at most ({_AMOUNT})", r"\1..\2"),
    (rf"between ({_AMOUNT}) and ({_AMOUNT})", r"\1..\2"),
    (r"(\d)\+", r"\1.."),
    (r"\s*(?:->|=>|→|\bthen\b)\s*", " "),
    (r"^(stagger \d+)$", r"\1 days"),
    (r"^(slot \d+)$|(break \d+)$", r"\1\2min"),
    (r"^(group \w+)\s*[:\s]\s*(?=\w)", r"\1 = "),
    (r"^((?:prefer )?block .*\d) days?\b", r"\1"),
    (r"(^crews |^group \w+ = |\bblock |\bon )((?:(?!at\b|weight|prio)[^\W\d]\w*,? )+"
     r"(?!at\b|weight|prio)[^\W\d]\w*)", _with_commas),
    (r"\bin any (day|week)\b", r"in any 1 \1"),
    (r"\b(?:in|per|within|over|in every) (\d+(?:h| days?| weeks?))", r"in any \1"),
    (r"\b(?:a|each|every) week\b|\bweekly\b", "per week"),
    (r"\bper (?:day|shift)\b", "in any 1 day"),
    (r"\bper week on average\b|\bon average per week\b|(?<!on )\baverage\b", "on average"),
    (r"^(.*count .*?) (at (?:least|most) \d+|[\d.]+) (on (?!average)[\w.]+)", r"\1 \3 \2"),
    (r"^closed on\b", "closed 00:00-24:00 on"),
    (rf"^(shift .*{_TIME}-{_TIME}) (\"[^\"]*\")$",
     lambda match: re.sub(rf"(?={_TIME})", lambda _: match[2] + " ", match[1], count=1)),
    (r"(\w+)\s*\|\s*(\w+(?:\s*\|\s*\w+)*)", r"(\1 | \2)"),
    (r"(?<=[\d.]),(?=\s)", ""),
)  # fmt: skip


def respellings(line: str) -> Iterator[str]:
    """Guesses, to be tried against the grammar: each rewrite alone, then with those before it."""
    line = so_far = " ".join(line.split())
    for pattern, replacement in _REWRITES:
        alone, together = (
            " ".join(re.sub(pattern, replacement, text, flags=re.IGNORECASE).split())
            for text in (line, so_far)
        )
        if alone != line:
            yield alone
        if together not in (so_far, alone):
            yield together
        so_far = together
