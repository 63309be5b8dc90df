"""What each statement means and looks like, for hints and for editors."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from shiftlang.files import fold
from shiftlang.model.measures import MEASURES, MeasureKind, Unit, WindowKind

_MOST_LISTED = 8


class Usage(NamedTuple):
    meaning: str
    example: str


def measure_usage(kind: MeasureKind) -> Usage:
    """What the table of measures says about one, for where nothing better is written below."""
    traits = kind.traits
    bound = "at most 40h" if traits.unit is Unit.HOURS else "at most 4"
    window = " on average" if WindowKind.AVERAGE in traits.windows else ""
    return Usage(f"Bounds the {kind}.", f"{kind} {bound}{window}")


# By the first word of the line.
STATEMENTS = {kind.split()[0]: measure_usage(kind) for kind in MEASURES} | {
    "title": Usage("The heading of the outputs.", 'title "Plant"'),
    "crews": Usage("A number, names, a range or `auto`; `of 6` gives their size.", "crews 9"),
    "stagger": Usage("The length of a row, or `auto`; 7 days unless given.", "stagger 2 days"),
    "pattern": Usage("The cycle is these days, over and over.", "pattern D*2 N*2 off*4"),
    "cycle": Usage(
        "One cycle, and how many days into it each crew starts.", "cycle 56 days offsets 0 7 28 35"
    ),
    "fixed": Usage("Nobody rotates: each crew repeats its own row.", "fixed rows of 2 weeks"),
    "week": Usage("The first day of each row and week; Monday unless given.", "week starts Sun"),
    "staff": Usage(
        "Crews with a cycle and rules of their own, such as a grade or a contract.",
        'staff seniors "Senior nurses" { crews 5 }',
    ),
    "works": Usage("The only shifts that a staff works.", "works E, L"),
    "absence": Usage(
        "The share of rostered time that is lost.", 'absence "Leave" 6.5 weeks per year'
    ),
    "relief": Usage("The shift that covers for those who are absent.", "relief R"),
    "pay": Usage("A rate for each hour, shift or week, or an extra on top.", "pay 20 per hour"),
    "shift": Usage("Declares a shift.", 'shift N "Night" 22:00-06:00 break 30min'),
    "leave": Usage(
        "A code for time off that a dated plan may hold.", 'leave AL "Annual leave" paid 7.5h'
    ),
    "group": Usage("Names several shifts at once.", "group late = A, N"),
    "use": Usage("Includes a file, or a rule set such as `eu`.", 'use "site.shift"'),
    "demand": Usage("How many are needed on a shift, or in a period.", "demand D 3 on Sat"),
    "calls": Usage(
        "The demand's values are calls of this length. Erlang C turns them into agents.",
        "calls 3min answered 80% within 20s",
    ),
    "shrinkage": Usage("The share of rostered agents who are not taking calls.", "shrinkage 30%"),
    "block": Usage("Bounds the length of every run of a day.", "block work 4..7"),
    "same": Usage("One shift all through each work block, or week.", "same shift per block"),
    "one": Usage("At least one of the rules inside holds.", "one of { block work 4 }"),
    "forbid": Usage("The pattern never occurs.", "forbid N - D"),
    "avoid": Usage("Each occurrence of the pattern costs 1.", "avoid N on Fri"),
    "count": Usage("Bounds how often a pattern occurs.", "count N at most 3 per week"),
    "rest": Usage("The least time between shifts.", "rest at least 11h"),
    "hours": Usage("Bounds the paid hours.", "hours at most 48h on average"),
    "adjusted": Usage(
        "The mean week of those who also cover for the absent.",
        "adjusted hours at most 48h on average",
    ),
    "cost": Usage("Bounds the pay of all the people for a mean week.", "cost at most 25000"),
    "shifts": Usage("Bounds the shifts worked.", "shifts at most 5 per week"),
    "weekends": Usage(
        "Weekends on which no shift starts.", "weekends off at least 1 in any 3 weeks"
    ),
    "full": Usage("Weekends off that no Friday shift runs into.", "full weekends off at least 2"),
    "long": Usage("Weekends off with the Friday or Monday too.", "long weekends at least 2"),
    "weekend": Usage("The longest run of weeks with no weekend off.", "weekend gap at most 3"),
    "sundays": Usage("Sundays with no work at any hour.", "sundays off at least 15 per year"),
    "fix": Usage("Pins cells of a row.", "fix row 1 D D D - - any any"),
    "blocks": Usage("The lengths of the work blocks, in any order.", "blocks 7 7 5 4"),
    "order": Usage("The lengths of the work blocks, in cyclic order.", "order 7 4 7 5"),
    "prefer": Usage("Makes a rule soft.", "prefer block work 4..6 weight 2"),
    "maximize": Usage("Seeks the most of a measure.", "maximize weekends off priority 2"),
    "minimize": Usage("Seeks the least of a measure.", "minimize shifts weight 2"),
    "slot": Usage("The time grid of a design.", "slot 15min"),
    "template": Usage(
        "The starts and lengths that shift types may have.",
        'template M "Morning" start 06:00..08:00 length 7h..9h',
    ),
    "shortage": Usage("Bounds the worker-hours under demand.", "shortage 0h"),
    "excess": Usage("Bounds the worker-hours over demand.", "excess at most 20h"),
    "variation": Usage(
        "How often a shift type is used on just one of two weekdays in a row.",
        "variation at most 2",
    ),
    "duties": Usage("Shifts a week for each full-time worker.", "duties 4..5 per week at 40h"),
    "closed": Usage("Nobody works then.", "closed 22:00-06:00 on Sun"),
}
# Words inside a line.
CLAUSES = {
    "within": Usage(
        "From the start of each shift, or of each call.", "rest at least 11h within 24h"
    ),
    "answered": STATEMENTS["calls"],
    "shrinkage": STATEMENTS["shrinkage"],
    "break": Usage(
        "Unpaid time. With `over`, only the longer shift types of a template have it.",
        "template M start 06:00, 08:00 length 4h, 8h break 30min over 6h",
    ),
    "lasting": Usage("The shifts that are longer, start to end.", "group long = lasting over 10h"),
    "covering": Usage(
        "The shifts with that much time in the period.", "group dark = covering 3h of 23:00-06:00"
    ),
    "paid": Usage("It counts as this many paid hours.", "shift C 17:00-09:00 paid 4h"),
    "standby": Usage(
        "On call: its time is rest, but its day is no day off.", "shift C 17:00-09:00 standby"
    ),
    "offsets": STATEMENTS["cycle"],
    "starts": Usage("The weekdays on which a run, or the week, begins.", "block N starts on Mon"),
    "ends": Usage("The weekdays on which a run ends.", "block N ends on Fri"),
    "extra": Usage("A share of the hourly rate, on top of it.", "pay 30% extra 22:00-06:00"),
}


def statement_word(word: str) -> str | None:
    """The statement that a first word begins, or was probably meant to."""
    return fold(word) if fold(word) in STATEMENTS else closest(word, STATEMENTS)


def closest(word: str, choices: Iterable[str]) -> str | None:
    from difflib import get_close_matches

    spellings = {fold(choice): choice for choice in choices}
    matches = get_close_matches(fold(word[:40]), spellings, 1, 0.65)
    return spellings[matches[0]] if matches else None


def quoted(text: str) -> str:
    """A user's words within a message."""
    return f"`{text}`" if len(text) <= 60 else f"`{text[:57]}...`"


def listed(items: Sequence[str], joiner: str = "and") -> str:
    if len(items) > _MOST_LISTED:
        items = [*items[: _MOST_LISTED - 1], f"{len(items) - _MOST_LISTED + 1} more"]
    return f"{', '.join(items[:-1])} {joiner} {items[-1]}" if len(items) > 1 else "".join(items)
