"""Seeded random specs over the whole rota language.

Rules drawn blindly nearly always clash or say nothing. So each spec is built round a hidden rota:
of several draws for a rule, one is kept that this rota meets and some other rota breaks. Some specs
also get rules that the hidden rota breaks and another meets, and so about a quarter are impossible.
"""

import random
from math import lcm

from shiftlang.judge.demand import people_on, staffing_days
from shiftlang.judge.judge import judge
from shiftlang.judge.pay import weekly_cost
from shiftlang.judge.walk import worked_cycles
from shiftlang.language.load import loads
from shiftlang.model.clock import WEEKDAYS, clock_text
from shiftlang.model.spec import Rota
from tests.random_rules import RuleWriter

NAMES = "DNALEFGH"
DRAWS = 8
RIVALS = 4
SOFT_SHARE = 0.35
CONTRARY_SHARE = 0.35
STAFF_COUNTS = (0, 0, 0, 1, 2, 2, 2, 3)
ALWAYS_HARD = ("blocks", "order", "one of")
# Start and length in minutes: usual shifts, whole days, and ones that touch or pass midnight.
TIMES = (
    (360, 480), (840, 480), (1320, 480), (420, 720), (1140, 720), (480, 1440), (0, 1440),
    (960, 480), (0, 480), (1260, 840), (1425, 500), (335, 455), (720, 1080), (600, 240),
)  # fmt: skip


def random_rota_spec(
    rng: random.Random,
    *,
    max_days: int = 8,
    max_shifts: int = 2,
    varied: bool = False,
    staffs: int | None = None,
    weekly_crews: bool = False,
) -> str:
    """A valid spec with fixed numbers of crews, in which no cycle is longer than `max_days`.

    It is one staggered cycle, with one statement a line, unless it is `varied`: then it may have
    staffs, offsets, fixed rows, times by weekday, standby, patterns, `one of`, absence and pay.
    `staffs` is then the number of `staff` blocks, if that is not to be left to chance.
    With `weekly_crews` it has two or three crews on rows of a week instead, and exact demand.
    """
    if staffs is None:
        staffs = rng.choice(STAFF_COUNTS) if varied and not weekly_crews else 0
    return _SpecWriter(rng, max_days, max_shifts, varied, staffs, weekly_crews).spec()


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


class _SpecWriter:
    """Statements are (staff, text), where the staff is None for those that stand outside."""

    def __init__(self, rng, max_days, max_shifts, varied, staffs, weekly_crews):
        self.rng, self.max_days, self.varied = rng, max_days, varied
        self.shifts = list(NAMES[: max(rng.randint(1, max_shifts), rng.randint(1, max_shifts))])
        self.timed = self.chance(0.85)
        self.groups = []
        self.staffs = ["a", "b", "c"][:staffs]
        self.works = dict.fromkeys(self.staffs or [None], self.shifts)
        self.head = [(None, line) for line in self.days()]
        if weekly_crews:
            self.head += [(None, f"crews {rng.randint(2, 3)}"), (None, "stagger 7 days")]
        else:
            self.head += self.crews()
        if varied and self.timed:
            self.head += self.absence_and_pay()
        self.bare = loads(self.text(self.head)[0])
        self.hidden = self.rota()
        self.worked = worked_cycles(self.bare, self.hidden)
        self.exact = weekly_crews or (len(self.worked) > 1 and self.chance(0.7))

    def chance(self, share):
        return self.rng.random() < share

    def spec(self):
        objectives = []
        for staff in self.scopes(self.rng.choice([0, 1, 1, 2, 3])):
            objectives.append((staff, self.writer(staff).objective()))
        return self.text([*self.head, *self.demand(), *self.rules(), *objectives])[0]

    def text(self, statements):
        """The spec's text, and the statement that begins on each line."""
        lines, at = [], {}
        for scope in (None, *self.staffs):
            lines += [f"staff {scope} {{"] * bool(scope)
            for staff, text in statements:
                if staff == scope:
                    at[len(lines) + 1] = (staff, text)
                    lines += ["  " * bool(scope) + line for line in text.split("\n")]
            lines += ["}"] * bool(scope)
        return "\n".join(lines) + "\n", at

    # Declarations

    def days(self):
        rng, lines = self.rng, []
        if self.varied and self.chance(0.3):
            lines.append(f"week starts {rng.choice(WEEKDAYS[1:])}")
        lines += [f"shift {name}{self.times()}" for name in self.shifts]
        if len(self.shifts) > 1 and self.chance(0.5):
            members = rng.sample(self.shifts, rng.randint(2, max(2, len(self.shifts) - 1)))
            lines.append(f"group some = {', '.join(members)}")
            self.groups.append("some")
        if self.varied and self.timed:
            weekdays = rng.sample(["Mon", "Tue..Thu", "Fri", "Sat, Sun"], rng.choice([0, 0, 1, 2]))
            lines += [f"shift {rng.choice(self.shifts)}{self.times()} on {on}" for on in weekdays]
            if self.chance(0.6):
                by_clock = ["lasting over 8h", "lasting over 12h", "covering 3h of 23:00-06:00"]
                lines.append(f"group timed = {rng.choice(by_clock)}")
                self.groups.append("timed")
        return lines

    def times(self):
        if not self.timed:
            return ""
        start, length = self.rng.choice(TIMES)
        text = f" {clock_text(start)}-{clock_text(start + length)}"
        if self.varied and self.chance(0.25):
            return text + self.rng.choice(
                [" standby paid 2h", " standby paid 0h", " paid 4h", " paid 9h"]
            )
        pause = f" break {self.rng.choice(['20min', '30min', '45min', '1h'])}"
        return text + pause * self.chance(0.25)

    def crews(self):
        """Staffs mostly have rows of one length, so that demand can join them closely."""
        row = self.rng.choice([days for days in (2, 3, 4, 7, 7, 7) if days <= self.max_days])
        lines = []
        for staff in self.works:
            later = staff not in (None, "a")
            crews, layout = self.layout(row if self.staffs and self.chance(0.7) else None)
            if later and not layout.startswith("cycle") and self.chance(0.1):
                crews = 0
            size = f" of {self.rng.randint(2, 3)}" if self.varied and self.chance(0.25) else ""
            lines.append((staff, f"crews {crews}{size}"))
            if self.varied or layout != "stagger 7 days":
                lines.append((staff, layout))
            if later and len(self.shifts) > 1 and self.chance(0.3):
                self.works[staff] = self.rng.sample(self.shifts, len(self.shifts) - 1)
                lines.append((staff, f"works {', '.join(self.works[staff])}"))
        return lines

    def layout(self, row):
        """The number of crews, and the line that says how they rotate."""
        rng, most = self.rng, self.max_days
        if self.varied and most >= 7 and row in (None, 7) and self.chance(0.25):
            weeks = rng.randint(1, min(most // 7, 3))
            return rng.randint(1, 3), "fixed rows" + f" of {weeks} weeks" * (weeks > 1)
        if self.varied and self.chance(0.3):
            days = row * rng.randint(1, most // row) if row else rng.randint(min(2, most), most)
            step = 7 if days > 7 and days % 7 == 0 and self.chance(0.5) else 1
            offsets = [rng.randrange(0, days, step) for _ in range(rng.randint(1, 3))]
            return len(offsets), f"cycle {days} days offsets {' '.join(map(str, offsets))}"
        crews, stagger = (rng.randint(1, most // row), row) if row else _shape(rng, most)
        return crews, f"stagger {stagger} days"

    def absence_and_pay(self):
        rng, lines = self.rng, []
        if self.chance(0.4):
            staff = rng.choice([None, *self.staffs])
            kinds = ["20%", '"Sick" 3.5%', "6.5 weeks per year at 40h", "5 weeks per year"]
            lines += [(staff, f"absence {each}") for each in rng.sample(kinds, rng.randint(1, 2))]
            if self.chance(0.4):
                lines.append((staff, f"relief {rng.choice(self.works.get(staff, self.shifts))}"))
        if self.chance(0.45):
            lines.append((None, f"pay {rng.choice(['10', '23.47'])} per hour"))
            lines += [(staff, "pay 12.5 per hour") for staff in self.staffs if self.chance(0.4)]
            more = ["37.5% extra 22:00-06:00", "100% extra on Sun", "200 per week"]
            more += ["20% extra 18:00-07:00 on Fri, Sat", "50% extra over 20h per week"]
            more += [f"15 per shift for {rng.choice(self.shifts + self.groups)}", "2.25 per shift"]
            for each in rng.sample(more, rng.randint(0, 3)):
                lines.append((rng.choice([None, *self.staffs]), f"pay {each}"))
        return lines

    # The hidden rota, and what is written round it

    def rota(self):
        """A rota made of runs, in which no two shifts overlap."""
        cells = []
        for cycle in self.bare.cycles:
            days, codes = cycle.rotation.days, []
            while len(codes) < days:
                shift = self.shifts.index(self.rng.choice(self.works[cycle.staff.name])) + 1
                codes += [0 if self.chance(0.4) else shift] * self.rng.randint(
                    1, min(4, days // 3 + 1)
                )
            cells += codes[:days]
        rota = self.bare.rota(cells)
        rows = [list(row) for row in rota.rows]
        for overlap in judge(self.bare, rota).violations:
            for row, day in overlap.cells[-1:]:
                rows[row][day] = "-"
        return Rota(tuple(map(tuple, rows)), rota.staff_rows)

    def scopes(self, count):
        """Where so many statements stand: outside, or in a staff that has crews."""
        staffs = [staff.name for staff in self.bare.staffs if staff.name and staff.people]
        return [self.rng.choice([None, self.rng.choice(staffs or [None])]) for _ in range(count)]

    def cycles_of(self, *staffs):
        return [each for each in self.worked if None in staffs or each.cycle.staff.name in staffs]

    def writer(self, staff):
        worked, names = self.cycles_of(staff), ["-", *self.shifts]
        cycles = [[names[cell] for cell in each.cells] for each in worked]
        own = dict(zip(self.works, self.hidden.by_staff, strict=True))
        rows = list(own.get(staff, ()))
        cost = weekly_cost(worked) if self.bare.staffs[0].pay else None
        groups, varied = self.groups, self.varied
        return RuleWriter(self.rng, self.shifts, groups, self.timed, varied, cycles, rows, cost)

    def day_set(self, label):
        if label in self.shifts:
            return self.bare.named_by(self.shifts.index(label) + 1)
        days = [line for _, line in self.head if line.startswith(("shift", "group"))]
        return loads("\n".join(["crews 1", *days, f"forbid {label}"])).rules[0].pattern.days[0]

    def demand(self):
        if not self.exact and self.chance(0.5):
            return []
        subjects = self.shifts + [group for group in self.groups if self.chance(0.4)]
        lines = [(None, line) for label in subjects for line in self.demand_on(label, self.exact)]
        for staff in self.staffs:
            label = self.rng.choice(self.works[staff])
            if self.chance(0.3):
                lines += [(staff, line) for line in self.demand_on(label, False, staff)]
            elif self.chance(0.3):
                counted = [staff, "c"] if staff == "a" and "c" in self.staffs else [staff]
                source = f" from {', '.join(counted)}"
                lines += [
                    (None, line) for line in self.demand_on(label, False, *counted, source=source)
                ]
        return lines

    def demand_on(self, label, exact, *staffs, source=""):
        """Demand that the hidden rota meets. Where it is `exact`, as closely as can be said."""
        cycles = self.cycles_of(*staffs or [None])
        people = people_on(cycles, self.day_set(label), lcm(staffing_days(cycles), 7))
        most = sum(worked.once_round.people for worked in cycles)

        def bound(values):
            low = max(0, min(values) - (not exact and self.chance(0.25)))
            high = min(most, max(values) + (not exact and self.chance(0.25)))
            closed = str(low) if low == high else f"{low}..{high}"
            return closed if exact else self.rng.choice([closed, closed, f"{low}..", f"..{high}"])

        lines = [f"demand {label} {bound(people)}{source}"]
        for day in range(7) if exact else [self.rng.randrange(7)] * self.chance(0.4):
            if not exact or set(people[day::7]) != set(people):
                on = WEEKDAYS[self.bare.weekday(day)]
                lines.append(f"demand {label} {bound(people[day::7])} on {on}{source}")
        if self.chance(0.3):
            writer, wish = self.writer(None), bound([self.rng.choice(people)])
            on = f" on {writer.weekdays()}" if self.chance(0.5) else ""
            lines.append(f"prefer demand {label} {wish}{on}{source}{writer.preference()}")
        return lines

    def rules(self):
        wanted = self.rng.randint(1, 4 if len(self.bare.cells(self.hidden)) < 14 else 6)
        contrary = 2 * self.chance(CONTRARY_SHARE)
        draws = [
            [(staff, text) for text in self.writer(staff).draws(DRAWS)]
            for staff in self.scopes(wanted + contrary)
        ]
        text, at = self.text([*self.head, *(rule for rules in draws for rule in rules)])
        spec = loads(text)

        def broken_by(rota):
            return {at[violation.span.line] for violation in judge(spec, rota).violations}

        unmet, rivals = broken_by(self.hidden), [broken_by(self.rota()) for _ in range(RIVALS)]

        def bite(rule):
            return any(rule in broken for broken in rivals)

        kept = []
        for rules in draws[:wanted]:
            staff, text = max(rules, key=bite)
            if self.chance(SOFT_SHARE) and not text.startswith(ALWAYS_HARD):
                soft = "avoid" + text[6:] if text.startswith("forbid") else f"prefer {text}"
                kept.append((staff, soft + self.writer(staff).preference()))
            elif met := [rule for rule in rules if rule not in unmet]:
                kept.append(max(met, key=bite))
        for rules in draws[wanted:]:
            # The best is one that some other rota meets, so that it is not impossible on its own.
            broken = [rule for rule in rules if rule in unmet]
            kept += sorted(broken, key=lambda rule: all(rule in each for each in rivals))[:1]
        if self.varied and self.chance(0.2):
            (staff,) = self.scopes(1)
            if len({len(worked.cells) for worked in self.cycles_of(staff)}) == 1:
                kept.append((staff, self.writer(staff).cycle_pattern()))
        return kept
