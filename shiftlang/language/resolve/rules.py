"""Resolve each rule and objective, demand apart."""

from dataclasses import dataclass, replace

from shiftlang import limits
from shiftlang.diagnostics import input_error
from shiftlang.language.resolve import pay, rests, rows, values
from shiftlang.language.resolve.design import on_grid
from shiftlang.language.resolve.gather import SPEC_WIDE, Entry
from shiftlang.language.resolve.names import Names
from shiftlang.language.resolve.needs import DEMAND_KINDS
from shiftlang.language.resolve.problems import UNKNOWN, Problems, clash
from shiftlang.language.resolve.staffs import LAYOUTS, Staffs, of_staff
from shiftlang.language.syntax.layout import spelling
from shiftlang.language.syntax.phrases import listed
from shiftlang.language.syntax.tree import Node
from shiftlang.model import rules
from shiftlang.model.clock import DAY, WEEK, period_length
from shiftlang.model.measures import (
    COVER_MEASURES,
    MEASURES,
    NO_WINDOW,
    MeasureKind,
    Scope,
    Unit,
    WindowKind,
)
from shiftlang.model.rules import OFF, Measure, Pattern, Preference, Rule, Window
from shiftlang.model.staff import Staff

DECLARATIONS = (*SPEC_WIDE, *LAYOUTS, "use", "staff", "crews", "absence", "pay")
_NEVER_SOFT = (*DECLARATIONS, "cycle_pattern", "relief", "blocks", "order", "one_of", "closed")
_ALWAYS_SOFT = ("avoid", "objective")
_WINDOW_EXAMPLES = {
    WindowKind.WEEKS: "`per week`",
    WindowKind.AVERAGE: "`on average`",
    WindowKind.DAYS: "`in any 7 days`",
    WindowKind.CLOCK: "`in any 168h`",
}


def preference(entry: Entry) -> Preference | None:
    """How soft a statement is; None for a hard one."""
    prefer, kind, options = entry.statement.prefer, entry.body.kind, entry.statement.options
    word = entry.word
    if kind in _NEVER_SOFT and (prefer or options):
        place = prefer or options[0]
        raise input_error(f"`{word}` has no soft form.", place.span, f"remove `{place.text}`")
    if kind in _ALWAYS_SOFT and prefer:
        raise input_error(f"`{word}` is already soft.", prefer.span, "remove `prefer`")
    if not prefer and kind not in _ALWAYS_SOFT:
        if options:
            soften = "write `avoid` for `forbid`" if kind == "forbid" else "begin it with `prefer`"
            message = f"A hard rule has no {options[0].kind}."
            raise input_error(message, options[0].span, f"to make the rule soft, {soften}")
        return None
    soft, seen = Preference(), dict[str, Node]()
    for option in options:
        if (first := seen.setdefault(option.kind, option)) is not option:
            message = f"The {option.kind} is given twice."
            raise clash(message, option.span, "keep one", first.span, "first given here")
        token = option.get("NUMBER")
        if option.kind == "priority":
            soft = replace(soft, priority=values.whole(token, "A priority", 0, limits.PRIORITY))
        else:
            weight = values.number(token.text, token.span)
            values.within(int(weight), token.span, "A weight", 0, limits.WEIGHT)
            soft = replace(soft, weight=weight)
    return soft


def belongs_to_design(entry: Entry, in_design: bool) -> bool:
    """Whether a rule is about a whole design. There `shifts` is, unless it stands in a staff."""
    if measure := entry.body.find("measure"):
        kind = _measure_kind(measure)
        total = in_design and kind is MeasureKind.SHIFTS and not entry.staff
        return total or kind.traits.scope is Scope.DESIGN
    return entry.body.kind in ("duties", "closed")


def measures_cover(entry: Entry) -> bool:
    measure = entry.body.find("measure")
    return measure is not None and _measure_kind(measure) in COVER_MEASURES


def adds_up_shifts(rule: rules.Objective) -> bool:
    """Whether it asks only which shifts are worked, and not in which order."""
    kind, pattern = rule.measure.kind, rule.measure.pattern
    if pattern:
        return len(pattern.days) == 1 and OFF not in pattern.days[0]
    return kind in (MeasureKind.HOURS, MeasureKind.COST, MeasureKind.SHIFTS)


def _measure_kind(measure: Node) -> MeasureKind:
    return MeasureKind.COUNT if measure.find("COUNT") else MeasureKind(spelling(measure))


@dataclass(frozen=True)
class RuleReader:
    """`slot` is None where it is missing or in error."""

    names: Names
    staffs: Staffs
    problems: Problems
    slot: int | None
    in_design: bool

    def rule(self, entry: Entry, soft: Preference | None) -> Rule | None:
        """None where it applies to no staff: each has its own, or works no shift of its `if`."""
        under = self.staffs.under(entry)
        rule = self._hard_rule(entry, self.staffs.known(under))
        # An option whose `if` does not apply is met, and with it the whole `one of`.
        for each in (entry, *entry.inner):
            if condition := each.body.find("condition"):
                day = self.names.day(condition.get("day"), each)
                under = [name for name in under if day & (self.staffs.works[name] | {OFF})]
                if isinstance(rule, rules.Bounded):
                    rule = replace(rule, condition=day)
        return replace(rule, soft=soft, staffs=self.staffs.marked(entry, under)) if under else None

    def _hard_rule(self, entry: Entry, staffs: list[Staff]) -> Rule:
        body, span = entry.body, entry.span
        match body.kind:
            case "block" | "block_edge":
                return self._block(entry)
            case "same_shift":
                return rules.SameShift(span=span, per_week=body.find("WEEK") is not None)
            case "forbid" | "avoid":
                return rules.Forbid(
                    span=span, pattern=self.names.pattern(body.get("pattern"), entry)
                )
            case "works":
                others = self.names.work - pay.shifts(entry, self.names)
                return rules.Forbid(span=span, pattern=Pattern((others,)))
            case "relief":
                self.names.need_times("`relief`", entry)
                label = spelling(body.get("days"))
                return rules.Relief(span=span, label=label, shifts=pay.shifts(entry, self.names))
            case "objective":
                return self._objective(entry, staffs)
            case "bounded":
                return self._bounded(entry, staffs)
            case "rest":
                return rests.rest(entry, self.names)
            case "fix":
                return rows.fix(entry, self.names, staffs)
            case "cycle_pattern":
                return rows.cycle_pattern(entry, self.names, staffs)
            case "one_of":
                return self._one_of(entry, staffs)
            case "blocks" | "order":
                lengths = tuple(values.whole(n, "A block's length") for n in body.all("NUMBER"))
                return (rules.Blocks if body.kind == "blocks" else rules.Order)(
                    span=span, lengths=lengths
                )
            case "duties":
                token = body.get("DURATION")
                weekly = values.duration(token)
                values.within(weekly, token.span, "A working week in minutes", 1, WEEK)
                bound = values.count_bound(body.get("bound"), decimals=True)
                return rules.Duties(span=span, bound=bound, weekly_minutes=weekly)
        assert body.kind == "closed", body.kind
        return self._closed(entry)

    def _block(self, entry: Entry) -> Rule:
        body, span, nodes = entry.body, entry.span, entry.body.get("days").all("day")
        labels, days = tuple(map(spelling, nodes)), tuple(self.names.days(nodes, entry))
        if weekdays := values.on(body):
            ends = body.find("ENDS") is not None
            return rules.BlockEdge(
                span=span, labels=labels, days=days, ends=ends, weekdays=weekdays
            )
        bound = values.count_bound(body.get("bound"))
        return rules.Block(span=span, labels=labels, days=days, bound=bound)

    def _one_of(self, entry: Entry, staffs: list[Staff]) -> Rule:
        options = []
        for option in entry.inner:
            with self.problems.guard():
                self._check_option(option)
                options.append(self._hard_rule(option, staffs))
        if not entry.inner and not self.problems.diagnostics:
            raise input_error(
                "This `one of` has no rules.", entry.span, "put each on a line inside"
            )
        return rules.OneOf(span=entry.span, options=tuple(options))

    def _check_option(self, option: Entry) -> None:
        body, measure = option.body, option.body.find("measure")
        if body.kind == "one_of":
            hint = "list its rules in the outer one, which means the same"
            raise input_error("A `one of` cannot stand inside another.", option.span, hint)
        if preference(option):
            hint = "make the rule hard, or move it out of the braces"
            raise input_error("`one of` holds only hard rules.", option.span, hint)
        of_all = measure is not None and _measure_kind(measure).traits.scope is not Scope.CREW
        if (
            of_all
            or body.kind in (*DECLARATIONS, *DEMAND_KINDS, "cycle_pattern", "fix", "relief")
            or belongs_to_design(option, self.in_design)
        ):
            message = f"`one of` holds rules that each crew meets, and `{option.word}` is not one."
            raise input_error(message, option.span, "move it out of the braces")

    def _measure(self, entry: Entry, staffs: list[Staff]) -> Measure:
        node = entry.body.get("measure")
        kind, pattern = _measure_kind(node), node.find("pattern")
        if kind.traits.needs_times:
            self.names.need_times(f"`{kind}`", entry)
        unpaid = [staff for staff in staffs if not staff.pay]
        if kind.traits.unit is Unit.MONEY and unpaid and not self.problems.damaged("pay", UNKNOWN):
            message = f"`{kind}` adds up pay, but no pay{of_staff(unpaid[0].name)} is given."
            raise input_error(message, node.span, "add a line such as `pay 20 per hour`")
        return Measure(
            kind, spelling(node), self.names.pattern(pattern, entry) if pattern else None
        )

    def _objective(self, entry: Entry, staffs: list[Staff]) -> Rule:
        measure, maximize = self._measure(entry, staffs), entry.word.startswith("max")
        if maximize and measure.kind is MeasureKind.CREWS:
            hint = "write `minimize crews`, or give the number that you have, as in `crews 9`"
            raise input_error("The number of people can only be minimized.", entry.span, hint)
        return rules.Objective(span=entry.span, measure=measure, maximize=maximize)

    def _bounded(self, entry: Entry, staffs: list[Staff]) -> Rule:
        body = entry.body
        measure = self._measure(entry, staffs)
        window, unit = self._window(entry, measure.kind), measure.kind.traits.unit
        if unit is Unit.HOURS:
            bound = values.hours_bound(body.get("bound"))
        else:
            mean = window.kind in (WindowKind.AVERAGE, WindowKind.YEAR)
            bound = values.count_bound(body.get("bound"), decimals=mean or unit is Unit.MONEY)
        return rules.Bounded(span=entry.span, measure=measure, bound=bound, window=window)

    def _window(self, entry: Entry, kind: MeasureKind) -> Window:
        body = entry.body
        node, allowed = body.find("window"), kind.traits.windows
        window = values.window(node)
        if node and belongs_to_design(entry, self.in_design):
            # Beside crews, `shifts at most 5 per week` reads as if it were about each of them.
            of_crews = kind is MeasureKind.SHIFTS and bool(self.staffs.by_name)
            if of_crews or not node.find("per_week"):
                hint = "remove it" + (
                    "; `count work` bounds each crew's shifts" if of_crews else ""
                )
                where = "In a design, " * self.in_design
                message = f"{where}`{kind}` is the whole week's total and takes no window."
                raise input_error(message, node.span, hint)
            return Window()
        if window.kind in allowed:
            return window
        examples = listed([text for w, text in _WINDOW_EXAMPLES.items() if w in allowed], "or")
        if node is None:
            raise input_error(f"A bound on `{kind}` needs a window.", body.span, f"add {examples}")
        if allowed == NO_WINDOW:
            raise input_error(f"`{kind}` takes no window.", node.span, "remove it")
        takers = [f"`{each}`" for each, traits in MEASURES.items() if window.kind in traits.windows]
        message = f"`{kind}` does not take this window."
        if len(takers) == 1:
            message = f"Only {takers[0]} takes this window."
        raise input_error(message, node.span, f"write {examples}")

    def _closed(self, entry: Entry) -> Rule:
        node = entry.body.get("period")
        start, end = values.period(node)
        on_grid((start, end), self.slot, node.span)
        # A start at 24:00 is 00:00 of the next day.
        later, start = divmod(start, DAY)
        days = frozenset((day + later) % 7 for day in values.on(entry.body) or values.ALL_WEEK)
        minutes = period_length(start, end)
        return rules.Closed(span=entry.span, start=start, minutes=minutes, weekdays=days)
