"""Seeded random rules and objectives, each as the text of one statement."""

from dataclasses import dataclass
from fractions import Fraction
from itertools import groupby
from random import Random

from shiftlang.model.clock import WEEKDAYS, duration_text

WEEKLY_MEASURES = ("weekends off", "full weekends off", "long weekends", "sundays off")


@dataclass
class RuleWriter:
    """Writes for one staff or for all, whose hidden rota has these `cycles` and this `cost`.

    `rows` are those that a `fix` can pin, and may be none.
    """

    rng: Random
    shifts: list[str]
    groups: list[str]
    timed: bool
    varied: bool
    cycles: list[list[str]]
    rows: list[tuple[str, ...]]
    cost: Fraction | None

    @property
    def cycle(self):
        return len(self.cycles[0])

    def chance(self, share):
        return self.rng.random() < share

    def crew_rules(self):
        """The ways to write a rule for each crew, with how often each is drawn."""
        ways = {self.block: 4, self.forbid: 4, self.count: 4, self.weekly: 4, self.gap: 1}
        ways |= {self.shift_count: 2, self.lengths: 1, self.block_edge: 2}
        ways |= {self.fix: bool(self.rows), self.same_shift: 1.5 * (len(self.shifts) > 1)}
        if self.timed:
            ways |= {self.hours: 2, self.clock_hours: 2, self.rest: 1.5, self.rest_after: 2}
            ways |= {self.weekly_rest: 1.5, self.recurring_rest: 1.5}
            ways |= {self.rest_within: 2, self.rest_in_window: 2, self.adjusted_hours: self.varied}
        return ways

    def draws(self, count):
        """So many rules of one kind."""
        ways = self.crew_rules()
        ways |= {self.one_of: 3 * self.varied, self.cost_bound: 4 * (self.cost is not None)}
        (way,) = self.rng.choices(list(ways), list(ways.values()))
        return [way() for _ in range(count)]

    def preference(self):
        weight = f" weight {self.rng.choice(['2', '3', '10', '0.5', '1.25', '0.1'])}"
        priority = f" priority {self.rng.randint(1, 3)}"
        return weight * self.chance(0.4) + priority * self.chance(0.4)

    def objective(self):
        measures = [self.weekly_measure(), self.weekly_measure(), "weekend gap", "shifts"]
        measures += [f"count {self.pattern()}"] + ["hours"] * self.timed
        measures += ["adjusted hours"] * (self.timed and self.varied)
        verb = self.rng.choice(["maximize", "minimize"])
        if self.cost is not None and self.chance(0.5):
            verb, measures = "minimize", ["cost"]
        elif self.varied and self.chance(0.03):
            verb, measures = "minimize", ["crews"]
        return f"{verb} {self.rng.choice(measures)}{self.preference()}"

    def working_day(self):
        days = [*self.shifts, *self.shifts, "work", "work", "not off"] + self.groups * 2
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

    def block_days(self):
        names = [*self.shifts, "work", "work", "off", "off", *self.groups]
        return ", ".join(dict.fromkeys(self.rng.sample(names, self.rng.choice([1, 1, 1, 2]))))

    def block(self):
        most = self.cycle + 2 if self.chance(0.1) else min(self.cycle, 7)
        return f"block {self.block_days()} {self.bound(most, least=1)}"

    def block_edge(self):
        return (
            f"block {self.block_days()} {self.rng.choice(['starts', 'ends'])} on {self.weekdays()}"
        )

    def same_shift(self):
        return f"same shift per {self.rng.choice(['block', 'week'])}"

    def forbid(self):
        return f"forbid {self.pattern()}"

    def count(self):
        window, days, mean = self.window()
        pattern = self.pattern(longest=days if window and not mean else None)
        return f"count {pattern} {self.bound(days / 2, decimals=mean)} {window}".strip()

    def weekly_measure(self):
        return self.rng.choice(WEEKLY_MEASURES if self.timed else ("weekends off", "long weekends"))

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

    def rest_within(self):
        within = self.rng.choice([24, 24, 24, 30, 48, 72, 170])
        rest = self.duration(*(h for h in (4, 11, 12, 15, 16, 24, 40, 56) if h < within))
        return f"rest at least {rest} within {within}h"

    def rest_in_window(self):
        days, weeks = self.rng.randint(1, 9), self.rng.choice([1, 1, 2])
        window, days = self.rng.choice([(f"{days} days", days), (f"{weeks} weeks", weeks * 7)])
        rest = self.duration(*(h for h in (8, 16, 24, 35, 40, 48, 59, 72) if h < days * 24))
        return f"rest at least {rest} in any {window}"

    def adjusted_hours(self):
        return f"adjusted hours {self.bound(80, unit='h')} on average"

    def cost_bound(self):
        limit = float(self.cost) * self.rng.choice([0.8, 0.95, 1, 1, 1.05, 1.3])
        return f"cost at {self.rng.choice(['most', 'most', 'least'])} {limit:.2f}"

    def one_of(self):
        ways = self.crew_rules() | {self.fix: 0}
        options = self.rng.choices(list(ways), list(ways.values()), k=3)
        lines = [f"  {option()}" for option in options[: self.rng.randint(2, 3)]]
        return "\n".join(["one of {", *lines, "}"])

    def cycle_pattern(self):
        """The hidden cycle, or a part that fills it, with many days left open."""
        length = self.rng.choice([n for n in range(1, self.cycle + 1) if self.cycle % n == 0])
        days = []
        for day in range(length):
            cells = {cycle[at] for cycle in self.cycles for at in range(day, self.cycle, length)}
            fitting = ["any"]
            if len(cells) == 1:
                fitting += [*cells] * 2
            if "-" not in cells:
                fitting += ["work"] * 2
            days.append(self.day() if self.chance(0.08) else self.rng.choice(fitting))
        return f"pattern {' '.join(days)}"

    def fix(self):
        row = self.rng.randrange(len(self.rows))
        cells = self.rows[row][: self.rng.randint(1, len(self.rows[row]))]
        days = [self.day() if self.chance(0.3) else cell for cell in cells]
        return f"fix row {row + 1} {' '.join(days)}"

    def lengths(self):
        hidden = self.cycles[0]
        turn = hidden.index("-") if "-" in hidden else 0
        runs = groupby(hidden[turn:] + hidden[:turn], key=lambda cell: cell != "-")
        lengths = [len(list(run)) for works, run in runs if works] or [1]
        if self.chance(0.5):
            return "blocks " + " ".join(map(str, self.rng.sample(lengths, len(lengths))))
        lengths = lengths[1:] + lengths[:1]
        return "order " + " ".join(map(str, lengths[: self.rng.choice([1, 2, 99])]))
