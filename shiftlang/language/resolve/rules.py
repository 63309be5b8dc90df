"""Resolve each rule and objective, demand apart."""

from dataclasses import dataclass, replace

from shiftlang import limits
from shiftlang.diagnostics import input_error
from shiftlang.language.resolve import values
from shiftlang.language.resolve.design import on_grid
from shiftlang.language.resolve.gather import Entry
from shiftlang.language.resolve.names import Names
from shiftlang.language.resolve.problems import clash
from shiftlang.language.syntax.layout import spelling
from shiftlang.language.syntax.phrases import quoted
from shiftlang.language.syntax.tree import Node
from shiftlang.model.clock import DAY, HOUR, WEEK
from shiftlang.model.measures import MeasureKind, WindowKind
from shiftlang.model.rules import (
    OFF,
    Block,
    Blocks,
    Bounded,
    Closed,
    Duties,
    Fix,
    Forbid,
    Measure,
    Objective,
    Order,
    Preference,
    RecurringRest,
    Rest,
    Rule,
    WeeklyRest,
    Window,
)
from shiftlang.model.staff import Crews
from shiftlang.model.words import counted

DECLARATIONS = ("title", "crews", "stagger", "shift", "group", "use", "slot", "template")
_NEVER_SOFT = (*DECLARATIONS, "blocks", "order", "closed")
_ALWAYS_SOFT = ("avoid", "objective")
_OF_DESIGNS = (
    MeasureKind.SHORTAGE,
    MeasureKind.EXCESS,
    MeasureKind.SHIFT_TYPES,
    MeasureKind.VARIATION,
)
_IN_HOURS = (MeasureKind.HOURS, MeasureKind.SHORTAGE, MeasureKind.EXCESS)
_NEED_TIMES = (MeasureKind.HOURS, MeasureKind.FULL_WEEKENDS_OFF, MeasureKind.SUNDAYS_OFF)


def preference(entry: Entry) -> Preference | None:
    """How soft a statement is; None for a hard one."""
    prefer, kind, options = entry.statement.prefer, entry.body.kind, entry.statement.options
    word = spelling(next(entry.body.tokens()))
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


def belongs_to_design(body: Node, in_design: bool) -> bool:
    if measure := body.find("measure"):
        kind = _measure_kind(measure)
        return kind in _OF_DESIGNS or (in_design and kind is MeasureKind.SHIFTS)
    return body.kind in ("duties", "closed")


def _measure_kind(measure: Node) -> MeasureKind:
    return MeasureKind.COUNT if measure.find("COUNT") else MeasureKind(spelling(measure))


@dataclass(frozen=True)
class RuleReader:
    """`crews`, `stagger` and `slot` are None where they are missing or in error."""

    names: Names
    crews: Crews | None
    stagger: int | None
    slot: int | None
    in_design: bool

    def rule(self, entry: Entry) -> Rule | None:
        """The rule as a hard one; None where its `if` does not apply."""
        body, span = entry.body, entry.span
        match body.kind:
            case "block":
                days = body.get("days").all("day")
                bound = values.count_bound(body.get("bound"))
                sets = tuple(self.names.days(days, entry))
                return Block(span=span, labels=tuple(map(spelling, days)), days=sets, bound=bound)
            case "forbid" | "avoid":
                return Forbid(span=span, pattern=self.names.pattern(body.get("pattern"), entry))
            case "objective":
                maximize = body.children[0].kind.startswith("MAX")
                return Objective(span=span, measure=self._measure(entry), maximize=maximize)
            case "bounded":
                return self._bounded(entry)
            case "rest":
                return self._rest(entry)
            case "fix":
                return self._fix(entry)
            case "blocks" | "order":
                lengths = tuple(values.whole(n, "A block's length") for n in body.all("NUMBER"))
                return (Blocks if body.kind == "blocks" else Order)(span=span, lengths=lengths)
            case "duties":
                token = body.get("DURATION")
                weekly = values.duration(token)
                values.within(weekly, token.span, "A working week in minutes", 1, WEEK)
                bound = values.count_bound(body.get("bound"), mean=True)
                return Duties(span=span, bound=bound, weekly_minutes=weekly)
        return self._closed(entry)

    def _measure(self, entry: Entry) -> Measure:
        node = entry.body.get("measure")
        kind, pattern = _measure_kind(node), node.find("pattern")
        if kind in _NEED_TIMES:
            self.names.need_times(f"`{kind}`", entry)
        return Measure(
            kind, spelling(node), self.names.pattern(pattern, entry) if pattern else None
        )

    def _bounded(self, entry: Entry) -> Rule | None:
        body = entry.body
        measure = self._measure(entry)
        window = self._window(body, measure.kind)
        if measure.kind in _IN_HOURS:
            bound = values.hours_bound(body.get("bound"))
        else:
            mean = window.kind in (WindowKind.AVERAGE, WindowKind.YEAR)
            bound = values.count_bound(body.get("bound"), mean=mean)
        condition = body.find("condition")
        if condition and not self.names.day(condition.get("day"), entry):
            return None
        return Bounded(span=entry.span, measure=measure, bound=bound, window=window)

    def _window(self, body: Node, kind: MeasureKind) -> Window:
        node = body.find("window")
        window = values.window(node)
        if node is None:
            if kind is MeasureKind.HOURS:
                hint = "add `per week`, `on average`, `in any 4 weeks` or `in any 168h`"
                raise input_error("A bound on `hours` needs a window.", body.span, hint)
        elif belongs_to_design(body, self.in_design):
            # Beside crews, `shifts at most 5 per week` reads as if it were about each of them.
            of_crews = kind is MeasureKind.SHIFTS and self.crews is not None
            if of_crews or not node.find("per_week"):
                hint = "remove it" + (
                    "; `count work` bounds each crew's shifts" if of_crews else ""
                )
                message = f"In a design, `{kind}` is the whole week's total and takes no window."
                raise input_error(message, node.span, hint)
            return Window()
        elif kind is MeasureKind.WEEKEND_GAP:
            raise input_error("`weekend gap` takes no window.", node.span, "remove it")
        elif window.kind is WindowKind.CLOCK and kind is not MeasureKind.HOURS:
            hint = "count in days or weeks, such as `in any 7 days`"
            raise input_error("Only `hours` takes a window by the clock.", node.span, hint)
        return window

    def _rest(self, entry: Entry) -> Rule:
        body, span, place = entry.body, entry.span, entry.body.get("bound")
        self.names.need_times("`rest`", entry)
        bound = values.hours_bound(place, unit_needed=True)
        if bound.low is None or bound.high is not None:
            hint = "write it like `rest at least 11h`; `block off` bounds the days off"
            raise input_error("`rest` takes only a least length.", place.span, hint)
        minutes = int(bound.low * HOUR)
        most = WEEK // HOUR if body.find("per_week") else limits.REST_HOURS
        if bound.low > most:
            raise input_error(f"This rest is longer than the limit of {most:,}h.", place.span)
        if pattern := body.find("pattern"):
            after = self.names.pattern(pattern, entry)
            if OFF in after.days[-1]:
                last = pattern.all("item")[-1]
                message = f"A rest follows a working day, but {quoted(last.text)} can be a day off."
                raise input_error(message, last.span, "end the pattern with a shift or `work`")
            return Rest(span=span, minutes=minutes, after=after)
        if not body.find("per_week", "length"):
            return Rest(span=span, minutes=minutes)
        values.within(minutes, place.span, "This rest in minutes", 1, limits.NUMBER)
        if length := body.find("length"):
            days = values.days_long(length, "The time between rests", limits.WINDOW_DAYS)
            return RecurringRest(span=span, minutes=minutes, every_days=days)
        return WeeklyRest(span=span, minutes=minutes)

    def _fix(self, entry: Entry) -> Rule:
        token = entry.body.get("NUMBER")
        row = values.whole(token, "A row's number")
        days = self.names.sequence(entry.body, entry)
        if self.crews and row > self.crews.most:
            hint = f"rows count from 1 to {self.crews.most}, one for each crew"
            message = f"There is no row {row}."
            raise clash(message, token.span, hint, self.crews.span, "the crews are set here")
        if self.stagger and len(days) > self.stagger:
            message = f"This pins {len(days)} days, but a row has {counted(self.stagger, 'day')}."
            raise input_error(message, entry.span, "pin the others with a `fix` for the next row")
        return Fix(span=entry.span, row=row - 1, days=days)

    def _closed(self, entry: Entry) -> Rule:
        node = entry.body.get("period")
        start, end = values.period(node)
        on_grid((start, end), self.slot, node.span)
        # A start at 24:00 is 00:00 of the next day.
        later, start = divmod(start, DAY)
        days = frozenset((day + later) % 7 for day in values.on(entry.body) or values.ALL_WEEK)
        minutes = values.period_length(start, end)
        return Closed(span=entry.span, start=start, minutes=minutes, weekdays=days)
