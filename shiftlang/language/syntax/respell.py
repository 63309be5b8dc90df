"""Near misses: what people type, and the line that they probably meant.

To teach it another, add a `Rewrite`. The first guess that parses becomes the hint, so a narrow
rewrite goes above a wide one. The tests run the example of each.
"""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from shiftlang.language.syntax import notations
from shiftlang.language.syntax.notations import DASH


class Rewrite(NamedTuple):
    """An example, then the arguments for `re.sub`, which ignores case and sees single spaces."""

    typed: str
    meant: str
    pattern: str
    replacement: str | Callable[[re.Match[str]], str]


_TO = rf"(?:\s*(?:{DASH}|\.{{2,}}|…)\s*|\s+to\s+)"
_WEEKDAY = r"\b(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*"
_DAY_NAME = r"(mon|tue|wed|thu|fri|sat|sun)(?:s|nes|rs|ur)?days?"
_AMOUNT = r"(?<![\d:.])\d+(?:\.\d+)?(?:h\d*|min)?(?![\d:])"
_TIME = r"\d\d?:\d\d"
_CLOCK = r"(\d\d?)(?:[:.h]?(\d\d))?(?::00)?\s*(am|pm|h)?"
_PREFER = r"(?:prefer )?"
_AIM = r"m(?:ax|in)imi[sz]e"
_EACH = r"(?:per|an?|each|every|in an?|in each|in any)"
_WORD = r"(?!at\b|weight|prio|of\b|from\b|starts\b|ends\b)[^\W\d]\w*"
_GAP = rf"(?:[ ,/]|{DASH})*"
_RUN = rf"\d+{_GAP}(?:days? |shifts? )?"

# fmt: off
_PUNCTUATION = (
    Rewrite("forbid N D // why", "forbid N D", r"\s*(?://|;).*$|\.$(?<!\.\.)", ""),
    Rewrite("crews: 4", "crews 4", rf"^({_PREFER}\w+)\s*[:=]\s*", r"\1 "),
    Rewrite("title 'Plant'", 'title "Plant"', r"['‘’`]([^'‘’`]*)['‘’`]", r'"\1"'),
    Rewrite("use site.shift", 'use "site.shift"',
            r'^(title|use|demand from)\s+([^"“„]+)$', r'\1 "\2"'),
    Rewrite("shift A Late 14:00-22:00", 'shift A "Late" 14:00-22:00',
            r'^((?:shift|template|staff) \w+) (?!start|break|standby|paid|on )([^\W\d][^\d"]*?)'
            r"(?= \d| start| \{|$)", r'\1 "\2"'),
    Rewrite("block work at most five", "block work at most 5",
            rf"\b(?:{'|'.join(notations.NUMBER_WORDS)})\b(?! of\b)", notations.digits),
)
_ROTATIONS = (
    Rewrite("4 on 4 off", "pattern work*4 off*4",
            rf"^(?:pattern |block |work |rotation )?(?:{_RUN}on{_GAP}{_RUN}off{_GAP})+$",
            notations.runs),
    Rewrite("pattern 2-2-3", "pattern work*2 off*2 work*3 off*2 work*2 off*3",
            rf"^pattern \d+(?:{DASH}\d+)+$", notations.runs),
    Rewrite("rotation D D - -", "pattern D D - -",
            r"^(?:rotation|rota|sequence|repeat|cycle) (?=\D)", "pattern "),
    Rewrite('pattern "D D - -"', "pattern D D - -", r'^pattern "(.*)"$', r"pattern \1"),
    Rewrite("pattern DDNN----", "pattern D D N N - - - -",
            rf"^(pattern |fix row \d+ )(?!.*(?:\b(?:off|work|any)\b|(?-i:[A-Z][a-z]{{2}})))"
            rf"((?:[^\W\d]| |{DASH})+)$",
            notations.letters),
    Rewrite("pattern D, N, off", "pattern D N off", r"^(?:pattern|fix row) .*,.*",
            lambda match: match[0].replace(",", " ")),
    Rewrite("pattern 2 D 2 N 4 off", "pattern D*2 N*2 off*4", r"^pattern \d.*",
            lambda match: re.sub(r"(\d+) ?(?:[x×*] ?)?(\w+|-)", r"\2*\1", match[0])),
    Rewrite("pattern D x 4 off x 4", "pattern D*4 off*4", r"(?<=\D) [x×] ?(?=\d)", "*"),
    Rewrite("stagger 2", "stagger 2 days", r"^((?:stagger|cycle) \d+)(?=$| offsets)", r"\1 days"),
    Rewrite("cycle 8 days offsets 0,4", "cycle 8 days offsets 0 4", r"offsets .*",
            lambda match: match[0].replace(",", " ")),
    Rewrite("no rotation", "fixed rows",
            r"^(?:no rotation|fixed(?: days| shifts| rota)?)$", "fixed rows"),
    Rewrite("fixed rows 2 weeks", "fixed rows of 2 weeks", r"^fixed rows (?=\d)", "fixed rows of "),
    Rewrite("week begins on Sunday", "week starts Sunday",
            r"^(?:weeks? (?:start|begin)s?|start (?:of )?week)(?: on)?\b", "week starts"),
    Rewrite("block work begins Mon", "block work starts on Mon",
            rf"\b(?:start|begin)s?(?: on)? (?={_WEEKDAY})", "starts on "),
    Rewrite("block N ends Fri", "block N ends on Fri", rf"\bends? (?={_WEEKDAY})", "ends on "),
    Rewrite("same shift all week", "same shift per week",
            r"\bsame shifts? (?:\w+ )*(block|week)$", r"same shift per \1"),
    Rewrite("fix 1 D D", "fix row 1 D D", rf"^({_PREFER}fix) (?=\d)", r"\1 row "),
)
_STAFFS_AND_PAY = (
    Rewrite("staff seniors", "staff seniors {", r'^staff [^\W\d]\w*(?: ".*")?(?=:?$)', r"\g<0> {"),
    Rewrite("team seniors {", "staff seniors {",
            r"^(?:team|crews?|group|grade|role|skill|contract)(?= .*\{$)", "staff"),
    Rewrite("employees 9", "crews 9", r"^(?:teams|employees|workers|people|staff)\b", "crews"),
    Rewrite("4 crews of 6", "crews 4 of 6", r"^(\d+) (?:crews?|teams?|people)\b", r"crews \1"),
    Rewrite("crews 4 x 6 people", "crews 4 of 6",
            r"^(crews \w+) ?(?:of|x|×|\*|with|size) ?(\d+)(?: people| each)*$", r"\1 of \2"),
    Rewrite("works only D", "works D", r"^(?:works? only|only works?|only|work)\b", "works"),
    Rewrite("demand N 1 of seniors", "demand N 1 from seniors",
            r"(demand .*[\d.]) (?:of|by|in) (?=[^\W\d])", r"\1 from "),
    Rewrite("sickness 5%", 'absence "sickness" 5%',
            r"^(?:absence )?((?:annual |sick )?leave|sick(?:ness)?|holidays?|vacation|training) "
            r"(?=\d)", r'absence "\1" '),
    Rewrite("absence 20 percent", "absence 20%", r" ?per ?cent\b", "%"),
    Rewrite("absence 0.2", "absence 20%",
            r"^(absence (?:.* )?)(\d+(?:\.\d+)?)$", notations.percent),
    Rewrite("absence 6 weeks", "absence 6 weeks per year",
            r"^(absence .*(?:weeks?|days?))(?=$| at )", r"\1 per year"),
    Rewrite("pay £20 per hour", "pay 20 per hour", r"[$£€¥]|\b(?:eur|usd|gbp)\b|(?<=pay )\+", ""),
    Rewrite("pay 20/h", "pay 20 per hour",
            rf"^(?:pay|wages?|rate) ([\d.]+) ?(?:(?:/|{_EACH} ) ?(?:h|hr|hour)|hourly)?$",
            r"pay \1 per hour"),
    Rewrite("pay 150 per day", "pay 150 per shift",
            rf"^(pay [\d.]+) {_EACH} (?:day|shift)\b", r"\1 per shift"),
    Rewrite("pay 26000 per year", "pay 500 per week",
            rf"^(?:pay|salary) (\d+(?:\.\d+)?) {_EACH} (fortnight|month|year)$",
            notations.weekly_pay),
    Rewrite("overtime 50% after 40h", "pay 50% extra over 40h per week",
            r"^(?:pay|overtime) (\S+%)(?: extra| overtime)? (?:over|after|above) (\S+h)"
            r"(?: per week)?$", r"pay \1 extra over \2 per week"),
    Rewrite("pay 1.5x on Sun", "pay 50% extra on Sun",
            r"^pay (\d+(?:\.\d+)?) ?[x×](?!\w)", notations.extra_pay),
    Rewrite("pay 50% on Sun", "pay 50% extra on Sun",
            r"^(pay \S+%)(?: more| premium)?(?! extra)", r"\1 extra"),
    Rewrite("minimize people", "minimize crews",
            rf"^({_AIM}) (?:people|staff|employees|workers|headcount)\b", r"\1 crews"),
    Rewrite("minimize pay", "minimize cost", rf"^({_AIM}) (?:pay|wages)\b", r"\1 cost"),
    Rewrite("shift C 17:00-09:00 on call", "shift C 17:00-09:00 standby",
            r"\bon[- ]?call\b", "standby"),
)
_RULES = (
    Rewrite("either {", "one of {", r"^(?:either|any of|one of|1 of)(?: ?\{|:)?$", "one of {"),
    Rewrite("prefer avoid N Fri", "avoid N on Fri", r"^prefer (?=avoid|m(?:ax|in)imi)", ""),
    Rewrite("never N D", "forbid N D", r"^(?:never|no)\b", "forbid"),
    Rewrite("forbid N, D", "forbid N D", r"^((?:forbid|avoid) \w+) ?, ?(\w+)$", r"\1 \2"),
    Rewrite("free weekends at least 2", "weekends off at least 2",
            r"\b(?:free weekends?|weekend off)\b|(?<=imi[sz]e )weekends$", "weekends off"),
    Rewrite("free sundays at least 2", "sundays off at least 2",
            rf"\bfree ({_DAY_NAME})", r"\1 off"),
    Rewrite("every other weekend off", "weekends off at least 1 in any 2 weeks",
            r"\bevery (?:other|second) (\w+) off$", r"\1s off at least 1 in any 2 weeks"),
    Rewrite("prefer weekends off", "maximize weekends off",
            rf"^prefer ((?:full )?weekends off|long weekends|{_DAY_NAME} off)$", r"maximize \1"),
    Rewrite("weekends off", "forbid work on Sat, Sun",
            r"^weekends off$", "forbid work on Sat, Sun"),
    Rewrite("Saturdays off", "forbid work on Sat", rf"^{_DAY_NAME} off$",
            lambda match: f"forbid work on {match[1].title()}"),
    Rewrite("saturdays off at least 2", "count off on Sat at least 2",
            rf"\b(?!sundays){_DAY_NAME} off\b", lambda match: f"count off on {match[1].title()}"),
    Rewrite("days off at least 2 per week", "count off at least 2 per week",
            rf"^({_PREFER}|{_AIM} )days off\b", r"\1count off"),
    Rewrite("max 5 days in a row", "block work at most 5",
            r"^max(?:imum)?\.? (\d+) (?:days|shifts) in a row$", r"block work at most \1"),
    Rewrite("max 3 nights in a row", "block nights at most 3",
            r"^max(?:imum)?\.? (\d+) (\w+) in a row$", r"block \2 at most \1"),
    Rewrite("nights at most 3 per week", "count nights at most 3 per week",
            rf"^({_PREFER})((?:night|afternoon|morning)s at (?:least|most))", r"\1count \2"),
    Rewrite("minimize nights", "minimize count nights",
            rf"^({_AIM}) ((?:night|afternoon|morning)s)\b", r"\1 count \2"),
    Rewrite("blocks work 4..7", "block work 4..7", r"^blocks (?=\D)", "block "),
    Rewrite("forbid N Fri", "forbid N on Fri",
            rf"^((?:forbid|avoid) (?!.*\bon\b).*?) ({_WEEKDAY})", r"\1 on \2"),
    Rewrite("include eu", "use eu", r"^(?:include|import)\b", "use"),
    Rewrite("group long = longer than 10h", "group long = lasting over 10h",
            r"= (?:lasting )?(?:longer than |more than |over |> ?|lasting )(?=\d)",
            "= lasting over "),
)
_NUMBERS_AND_TIMES = (
    Rewrite("block work atmost 5", "block work at most 5", r"\bat(least|most)\b", r"at \1"),
    Rewrite("block work 4...", "block work 4..", r"(\d)\.{3,}", r"\1.."),
    Rewrite("block work <= 5", "block work at most 5",
            r"\bmax(?:imum)?\b\.?|<=|≤|\bup to\b|\bno more than\b", " at most "),
    Rewrite("block work min 2", "block work at least 2",
            r"\bmin(?:imum)?\b\.?(?=\s*\d)|>=|≥", " at least "),
    Rewrite("demand work = 2", "demand work 2", r"\bexactly\s+|(?<=\w)\s*[=:]\s+(?=\d)", " "),
    Rewrite("rest at least 11 hours", "rest at least 11h", r"(\d)\s*(?:hours?|hrs?|h)\b", r"\1h"),
    Rewrite("slot 15 minutes", "slot 15min", r"(\d)\s*(?:minutes?|mins?|m)\b", r"\1min"),
    Rewrite("calls 180 sec answered 80% within 20 seconds", "calls 180s answered 80% within 20s",
            r"(\d)\s*(?:seconds?|secs?|s)\b", r"\1s"),
    Rewrite("calls 3min answered 80% in 20s", "calls 3min answered 80% within 20s",
            r"^(calls .*%) in\b", r"\1 within"),
    Rewrite("rest at least 7h 30min", "rest at least 7h30", r"(\dh) (\d+)min", r"\1\2"),
    Rewrite("rest at least 7,5h", "rest at least 7.5h", r"(\d),(\d)", r"\1.\2"),
    Rewrite("shift A 2pm-10pm", "shift A 14:00-22:00",
            rf'(^shift \w+(?: "[^"]*")? |^closed |\bextra |h of )\s*{_CLOCK}{_TO}{_CLOCK}(?!\S)',
            notations.period),
    Rewrite("template M start 6-8 length 8h", "template M start 06:00..08:00 length 8h",
            rf"(\bstart )\s*{_CLOCK}{_TO}{_CLOCK}(?!\S)", notations.period),
    Rewrite("demand 9am to 5pm 3", "demand 09:00-17:00 3",
            rf"^(demand |)(?=\d){_CLOCK}{_TO}{_CLOCK}(?!\S)", notations.period),
    Rewrite("block work 4-7", "block work 4..7", rf"({_AMOUNT}){_TO}({_AMOUNT})", r"\1..\2"),
    Rewrite("forbid N on Mon-Fri", "forbid N on Mon..Fri",
            rf"({_WEEKDAY}){_TO}({_WEEKDAY})", r"\1..\2"),
    Rewrite("forbid N on Thurs", "forbid N on Thu", r"\b(tue|wed|thu)(?:s|r|rs)\b", r"\1"),
    Rewrite("forbid N on Fridays", "forbid N on Friday",
            r"\b((?:mon|tues|wednes|thurs|fri|satur|sun)day)s\b(?! off)", r"\1"),
    Rewrite("forbid N on weekends", "forbid N on Sat, Sun", r"\bon weekends?\b", "on Sat, Sun"),
    Rewrite("forbid N on weekdays", "forbid N on Mon..Fri", r"\bon weekdays\b", "on Mon..Fri"),
    Rewrite("block work at least 2 and at most 5", "block work 2..5",
            rf"at least ({_AMOUNT}),? (?:and )?at most ({_AMOUNT})", r"\1..\2"),
    Rewrite("block work between 2 and 5", "block work 2..5",
            rf"between ({_AMOUNT}) and ({_AMOUNT})", r"\1..\2"),
    Rewrite("block work 2+", "block work 2..", r"(\d)\+", r"\1.."),
    Rewrite("slot 15", "slot 15min", r"^(slot \d+)$|(break \d+)$", r"\1\2min"),
    Rewrite("block work 4 days", "block work 4", rf"^({_PREFER}block .*\d) days?\b", r"\1"),
)
_WINDOWS = (
    Rewrite("demand work 2 per day", "demand work 2",
            rf"^({_PREFER}demand .*?) (?:{_EACH} (?:day|shift)|daily)\b", r"\1"),
    Rewrite("rest at least 11h per day", "rest at least 11h within 24h",
            rf"^({_PREFER}rest .*?) (?:{_EACH} (?:day|24h)|in 24h|daily)\b", r"\1 within 24h"),
    Rewrite("rest at least 11h between shifts", "rest at least 11h",
            rf"^({_PREFER}rest .*?) (?:between shifts|per shift)\b", r"\1"),
    Rewrite("rest at least 35h in any 168h", "rest at least 35h in any 7 days",
            r"(?<=in any )168h", "7 days"),
    Rewrite("hours at most 10h per day", "hours at most 10h in any 1 day",
            rf"\b(?:{_EACH} (?:day|shift)|daily)\b", "in any 1 day"),
    Rewrite("shifts at most 9 per fortnight", "shifts at most 9 in any 2 weeks",
            rf"\b(?:(?:{_EACH}|in|over) (\d+ )?)?(fortnight|month|quarter)(?:s|ly)?\b",
            notations.weeks),
    Rewrite("shifts at most 5 a week", "shifts at most 5 per week",
            rf"\b(?:{_EACH} week|weekly)\b", "per week"),
    Rewrite("sundays off at least 15 a year", "sundays off at least 15 per year",
            rf"\b(?:{_EACH} year|yearly|annually|per annum)\b", "per year"),
    Rewrite("shifts at most 20 per cycle", "shifts at most 20", rf" {_EACH} (?:cycle|rota)\b", ""),
    Rewrite("weekends off at least 1 in 3", "weekends off at least 1 in any 3 weeks",
            r"\b(?:in|out of) (\d+)$", r"in any \1 weeks"),
    Rewrite("shifts at most 9 per 2 weeks", "shifts at most 9 in any 2 weeks",
            r"\b(?:in|per|within|over|(?:in )?every) (\d+(?:h| days?| weeks?))", r"in any \1"),
    Rewrite("hours at most 48h average", "hours at most 48h on average",
            r"\bper week on average\b|\bon average per week\b|(?<!on )\baverage\b", "on average"),
)
_WORD_ORDER = (
    Rewrite("forbid N -> D", "forbid N D", r"\s*(?:->|=>|→|\bthen\b)\s*", " "),
    Rewrite("group all: D, N", "group all = D, N", r"^(group \w+)\s*[:\s]\s*(?=\w)", r"\1 = "),
    Rewrite("block D N 2..4", "block D, N 2..4",
            rf"(^crews |^works |^group \w+ = |\bblock |\bon |\bfrom )((?:{_WORD},? )+{_WORD})",
            notations.with_commas),
    Rewrite("count N at most 3 on Fri", "count N on Fri at most 3",
            r"^(.*count .*?) (at (?:least|most) \d+|[\d.]+) (on (?!average)[\w.]+)", r"\1 \3 \2"),
    Rewrite("closed on Sun", "closed 00:00-24:00 on Sun", r"^closed on\b", "closed 00:00-24:00 on"),
    Rewrite('shift A 14:00-22:00 "Late"', 'shift A "Late" 14:00-22:00',
            rf'^(shift \w+) ({_TIME}-{_TIME}) ("[^"]*")$', r"\1 \3 \2"),
    Rewrite("forbid N D|N", "forbid N (D | N)",
            r"(\w+)\s*\|\s*(\w+(?:\s*\|\s*\w+)*)", r"(\1 | \2)"),
    Rewrite("blocks 7, 5, 4", "blocks 7 5 4", r"(?<=[\d.]),(?=\s)", ""),
)
# fmt: on
REWRITES = (
    *_PUNCTUATION,
    *_ROTATIONS,
    *_STAFFS_AND_PAY,
    *_RULES,
    *_NUMBERS_AND_TIMES,
    *_WINDOWS,
    *_WORD_ORDER,
)


def respellings(line: str) -> Iterator[str]:
    """Guesses, to be tried against the grammar: each rewrite alone, then with those before it."""
    line = so_far = " ".join(line.split())
    for rewrite in REWRITES:
        alone, together = (
            " ".join(re.sub(rewrite.pattern, rewrite.replacement, text, flags=re.I).split())
            for text in (line, so_far)
        )
        if alone != line:
            yield alone
        if together not in (so_far, alone):
            yield together
        so_far = together
