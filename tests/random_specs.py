"""Seeded random specs over the whole rota language.

Rules drawn blindly nearly always clash or say nothing. So each spec is built round a hidden rota:
of several draws for a rule, one is kept that this rota meets and some other rota breaks. A few
are kept blindly, so that some specs are impossible.
"""

import random
from itertools import groupby

from shiftlang.judge.judge import judge
from shiftlang.language.load import loads
from shiftlang.model.clock import DAY, WEEKDAYS, clock_text, duration_text

NAMES = "DNALEFGH"
DRAWS = 8
RIVALS = 4
BLIND_SHARE = 0.06
SOFT_SHARE = 0.35
WEEKLY_MEASURES = ("weekends off", "full weekends off", "long weekends", "sundays off")
# Start and length in minutes: usual shifts, whole days, and ones that touch or pass midnight.
TIMES = (
    (360, 480), (840, 480), (1320, 480), (420, 720), (1140, 720), (480, 1440), (0, 1440),
    (960, 480), (0, 480), (1260, 840), (1425, 500), (335, 455), (720, 1080), (600, 240),
)  # fmt: skip


def random_rota_spec(rng: random.Random, *, max_days: int = 8, max_shifts: int = 2) -> str:
    """A valid spec, one statement a line, with a fixed number of crews."""
    return _Writer(rng, max_days, max_shifts).spec()


def _shape(rng, max_days):
    shapes = [
        (crews, stagger)
        for stagger in (1, 2, 3, 4, 5, 6, 7, 8, 14)
        for crews in range(1, max_days // stagger + 1)
    ]
    weekly = [shape for shape in shapes if shape[1] == 7]
    unequal_crews = [shape for shape in shapes if shape[0] % 7 == 0 and shape[1] % 7]
    long = [shape for shape in shapes if shape[0] * shape[1] * 2 > max_days]
    kind = rng.choices([weekly, unequal_crews, long, shapes], [35, 12, 38, 15])[0]
    return rng.choice(kind or shapes)


class _Writer:
    def __init__(self, rng, max_days, max_shifts):
        self.rng = rng
        self.crews, self.stagger = _shape(rng, max_days)
        self.cycle = self.crews * self.stagger
        self.shifts = list(NAMES[: max(rng.randint(1, max_shifts), rng.randint(1, max_shifts))])
        self.times = {name: rng.choice(TIMES) for name in self.shifts} if self.chance(0.85) else {}
        self.group = []
        if len(self.shifts) > 1 and self.chance(0.5):
            self.group = rng.sample(self.shifts, rng.randint(2, max(2, len(self.shifts) - 1)))
        self.hidden = self.cells()

    def chance(self, share):
        return self.rng.random() < share

    def spec(self):
        head = self.declarations()
        rules = self.rules(head)
        objectives = [self.objective() for _ in range(self.rng.choice([0, 1, 1, 2, 3]))]
        return "\n".join([*head, *self.demand(), *rules, *objectives]) + "\n"

    def cells(self):
        """A cycle made of runs, in which no two shifts overlap."""
        cells, longest = [], min(4, self.cycle // 3 + 1)
        while len(cells) < self.cycle:
            name = "-" if self.chance(0.4) else self.rng.choice(self.shifts)
            cells += [name] * self.rng.randint(1, longest)
        cells = cells[: self.cycle]
        for day, name in enumerate(cells):
            before, after = self.times.get(cells[day - 1]), self.times.get(name)
            if before and after and sum(before) > DAY + after[0]:
                cells[day] = "-"
        return cells

    def declarations(self):
        lines = [f"crews {self.crews}"]
        if self.stagger != 7:
            lines.append(f"stagger {self.stagger} days")
        for name in self.shifts:
            line = f"shift {name}"
            if self.times:
                start, length = self.times[name]
                line += f" {clock_text(start)}-{clock_text(start + length)}"
                if self.chance(0.25):
                    line += f" break {self.rng.choice(['20min', '30min', '45min', '1h'])}"
            lines.append(line)
        if self.group:
            lines.append(f"group some = {', '.join(self.group)}")
        return lines

    def demand(self):
        if self.chance(0.5):
            return []
        lines = []
        subjects = {name: [name] for name in self.shifts}
        if self.group and self.chance(0.5):
            subjects["some"] = self.group
        for label, members in subjects.items():
            staffing = [
                sum(cell in members for cell in self.hidden[day :: self.stagger])
                for day in range(self.stagger)
            ]
            lines.append(f"demand {label} {self.around(staffing)}")
            if self.chance(0.4):
                day = self.rng.randrange(7)
                met = staffing if self.stagger % 7 else staffing[day::7]
                lines.append(f"demand {label} {self.around(met)} on {WEEKDAYS[day]}")
            if self.chance(0.3):
                wish = self.around([self.rng.choice(staffing)])
                on = f" on {self.weekdays()}" if self.chance(0.5) else ""
                lines.append(f"prefer demand {label} {wish}{on}{self.preference()}")
        return lines

    def around(self, values):
        low = max(0, min(values) - self.chance(0.25))
        high = min(self.crews, max(values) + self.chance(0.25))
        closed = str(low) if low == high else f"{low}..{high}"
        return self.rng.choice([closed, closed, f"{low}..", f"..{high}"])

    def rules(self, head):
        kinds = {self.block: 4, self.forbid: 4, self.count: 4, self.weekly: 4, self.gap: 1}
        kinds |= {self.shift_count: 2, self.fix: 1, self.lengths: 1}
        if self.times:
            kinds |= {self.hours: 2, self.clock_hours: 2, self.rest: 1.5, self.rest_after: 2}
            kinds |= {self.weekly_rest: 1.5, self.recurring_rest: 1.5}
        wanted = self.rng.randint(1, 4 if self.cycle < 14 else 6)
        chosen = self.rng.choices(list(kinds), list(kinds.values()), k=wanted)
        draws = [[kind() for _ in range(DRAWS)] for kind in chosen]

        spec = loads("\n".join([*head, *(line for lines in draws for line in lines)]))
        codes = {name: code for code, name in enumerate(["-", *self.shifts])}

        def broken_by(cells):
            verdict = judge(spec, spec.rota([codes[cell] for cell in cells]))
            return {violation.span.line_text for violation in verdict.violations}

        unmet = broken_by(self.hidden)
        biting = set().union(*(broken_by(self.cells()) for _ in range(RIVALS)))
        rules = []
        for lines in draws:
            if self.chance(SOFT_SHARE) and not lines[0].startswith(("blocks", "order")):
                line = max(lines, key=lambda line: line in biting)
                soft = "avoid" + line[6:] if line.startswith("forbid") else f"prefer {line}"
                rules.append(soft + self.preference())
            elif self.chance(BLIND_SHARE):
                rules.append(lines[0])
            elif met := [line for line in lines if line not in unmet]:
                rules.append(max(met, key=lambda line: line in biting))
        return rules

    def preference(self):
        weight = f" weight {self.rng.choice(['2', '3', '10', '0.5', '1.25', '0.1'])}"
        priority = f" priority {self.rng.randint(1, 3)}"
        return weight * self.chance(0.4) + priority * self.chance(0.4)

    def objective(self):
        measures = [self.weekly_measure(), self.weekly_measure(), "weekend gap", "shifts"]
        measures += [f"count {self.pattern()}"] + ["hours"] * bool(self.times)
        verb = self.rng.choice(["maximize", "minimize"])
        return f"{verb} {self.rng.choice(measures)}{self.preference()}"

    def working_day(self):
        days = [*self.shifts, *self.shifts, "work", "work", "not off"] + ["some"] * len(self.group)
        if len(self.shifts) > 1:
            days.append(f"({' | '.join(self.rng.sample(self.shifts, 2))})")
        return self.rng.choice(days)

    def day(self):
        if self.chance(0.55):
            return self.working_day()
        shift = self.rng.choice(self.shifts)
        return self.rng.choice(["-", "-", "-", "off", "any", f"not {shift}", f"({shift} | -)"])

    def weekdays(self):
        first, last = self.rng.sample(WEEKDAYS, 2)
        return self.rng.choice([first, first, f"{first}..{last}", f"{first}, {last}"])

    def pattern(self, *, last=None, longest=None):
        """`longest` keeps it inside a window; without one it may be longer than the cycle."""
        room = (longest or 99) - bool(last)
        items = []
        for _ in range(self.rng.choice([0, 0, 1, 2] if last else [1, 1, 2, 2, 3])):
            day, times = self.day(), self.rng.choice([1, 1, 1, 1, 1, 2, 3])
            if self.chance(0.04) and self.cycle < 10:
                day, times = self.rng.choice([day, "any"]), self.cycle + self.rng.randint(0, 2)
            times = min(times, room)
            room -= times
            if times:
                items.append(day if times == 1 else f"{day}*{times}")
        on = f" on {self.weekdays()}" if self.chance(0.3) else ""
        return " ".join(items + [last] * bool(last)) + on

    def bound(self, most, *, least=0, unit="", decimals=False):
        def value():
            if decimals and self.chance(0.6):
                return round(self.rng.uniform(least, most), self.rng.choice([1, 2]))
            return self.rng.randint(least, max(least, round(most)))

        low, high = sorted([value(), value()])
        if unit == "h" and not decimals and self.chance(0.2):
            high += 0.5
        low, high = f"{low:g}{unit}", f"{high:g}{unit}"
        forms = [f"at least {low}", f"{low}..", f"at most {high}", f"..{high}", f"{low}..{high}"]
        return self.rng.choice(forms + [low] * (not decimals and not unit))

    def window(self, *, whole=True):
        """Its text, its days, and whether it is a mean."""
        days, weeks = self.rng.randint(2, min(self.cycle + 3, 12)), self.rng.randint(2, 3)
        windows = [("per week", 7, False)] * 2 + [(f"in any {days} days", days, False)] * 2
        windows += [(f"in any {weeks} weeks", weeks * 7, False)]
        windows += [("on average", 7, True), ("per year", 365, True)]
        return self.rng.choice(windows + [("", self.cycle, False)] * whole)

    def block(self):
        names = [*self.shifts, "work", "work", "off", "off"] + ["some"] * bool(self.group)
        days = dict.fromkeys(self.rng.sample(names, self.rng.choice([1, 1, 1, 2])))
        most = self.cycle + 2 if self.chance(0.1) else min(self.cycle, 7)
        return f"block {', '.join(days)} {self.bound(most, least=1)}"

    def forbid(self):
        return f"forbid {self.pattern()}"

    def count(self):
        window, days, mean = self.window()
        pattern = self.pattern(longest=days if window and not mean else None)
        return f"count {pattern} {self.bound(days / 2, decimals=mean)} {window}".strip()

    def weekly_measure(self):
        return self.rng.choice(WEEKLY_MEASURES if self.times else ("weekends off", "long weekends"))

    def weekly(self):
        window, days, mean = self.window()
        bound = self.bound(max(1, days / 10), decimals=mean)
        return f"{self.weekly_measure()} {bound} {window}".strip()

    def gap(self):
        return f"weekend gap {self.bound(4)}"

    def shift_count(self):
        window, days, mean = self.window()
        return f"shifts {self.bound(days, decimals=mean)} {window}".strip()

    def hours(self):
        window, days, _ = self.window(whole=False)
        return f"hours {self.bound(days * 11, unit='h')} {window}"

    def clock_hours(self):
        size = self.rng.choice([12, 24, 30, 36, 48, 72, 100, 168, 200])
        return f"hours {self.bound(size * 0.6, unit='h')} in any {size}h"

    def duration(self, *hours):
        return duration_text(self.rng.choice(hours) * 60 + self.rng.choice([0, 0, 0, 0, 30, 5]))

    def rest(self):
        return f"rest at least {self.duration(8, 11, 12, 16, 17, 24, 32, 48)}"

    def rest_after(self):
        pattern = self.pattern(last=self.working_day())
        return f"rest at least {self.duration(16, 24, 32, 40, 48, 56, 72)} after {pattern}"

    def weekly_rest(self):
        return f"rest at least {self.duration(16, 24, 35, 40, 48, 64, 72, 100, 167)} per week"

    def recurring_rest(self):
        days = self.rng.randint(2, 9)
        return f"rest at least {self.duration(16, 24, 35, 40, 48, 64, 72)} every {days} days"

    def fix(self):
        row = self.rng.randrange(self.crews)
        cells = self.hidden[row * self.stagger :][: self.rng.randint(1, self.stagger)]
        days = [self.day() if self.chance(0.3) else cell for cell in cells]
        return f"fix row {row + 1} {' '.join(days)}"

    def lengths(self):
        turn = self.hidden.index("-") if "-" in self.hidden else 0
        runs = groupby(self.hidden[turn:] + self.hidden[:turn], key=lambda cell: cell != "-")
        lengths = [len(list(run)) for works, run in runs if works] or [1]
        if self.chance(0.5):
            return "blocks " + " ".join(map(str, self.rng.sample(lengths, len(lengths))))
        lengths = lengths[1:] + lengths[:1]
        return "order " + " ".join(map(str, lengths[: self.rng.choice([1, 2, 99])]))
