"""Resolve a design's grid and templates into the shift types that it may use."""

from collections.abc import Callable, Iterable
from itertools import islice, product

from shiftlang import limits
from shiftlang.diagnostics import Span, input_error
from shiftlang.files import fold
from shiftlang.language.resolve import values
from shiftlang.language.resolve.problems import Consequence
from shiftlang.language.syntax.phrases import quoted
from shiftlang.language.syntax.tree import Node
from shiftlang.model.clock import DAY, HOUR, clock_text, duration_text
from shiftlang.model.design import Candidate, Template
from shiftlang.model.rules import DaySet
from shiftlang.model.shift import Shift, Times


def slot_minutes(node: Node) -> int:
    token = node.get("DURATION")
    minutes = values.duration(token)
    if not minutes or DAY % minutes:
        message = f"A day does not divide into slots of {duration_text(minutes)}."
        raise input_error(message, token.span, "use `15min`, `30min` or `1h`, for example")
    return minutes


def on_grid(
    times: Iterable[int], slot: int | None, span: Span, spell: Callable[[int], str] = clock_text
) -> None:
    for time in times:
        if slot and time % slot:
            below = time - time % slot
            message = f"{spell(time)} is off the grid of {duration_text(slot)} slots."
            hint = f"use {spell(below)} or {spell(below + slot)}, or a smaller `slot`"
            raise input_error(message, span, hint)


class Templates:
    """Where templates overlap, a shift type belongs to each and is named after the first."""

    def __init__(self, slot: int | None) -> None:
        self.slot = slot
        self.templates: list[Template] = []
        self.candidates: list[Candidate] = []
        self.shifts: list[Shift] = []
        self.members: dict[str, DaySet] = {}
        self._codes: dict[tuple[int, int], int] = {}

    def add(self, node: Node) -> None:
        template = Template(node.get("NAME").text, values.label(node), node.span)
        starts, lengths = _start_range(node), _length_range(node)
        slot = self.slot
        if slot is None:
            raise Consequence
        if any(high // slot * slot < low for low, high in (starts, lengths)):
            message = f"The template {quoted(template.name)} holds no shift on the slot grid."
            hint = f"make its starts and lengths multiples of {duration_text(slot)}"
            raise input_error(message, node.span, hint)
        on_grid(starts, slot, node.get("TIME", "TIME_RANGE").span)
        on_grid(lengths, slot, node.get("bound").span, duration_text)
        every_start = range(starts[0], min(starts[1] + 1, starts[0] + DAY), slot)
        every_pair = product(every_start, range(lengths[0], lengths[1] + 1, slot))
        most = limits.DESIGN_CANDIDATES
        times = [(start % DAY, length) for start, length in islice(every_pair, most + 1)]
        new = [pair for pair in times if pair not in self._codes]
        if len(self._codes) + len(new) > most:
            message = f"The templates hold more than the limit of {most:,} shift types."
            raise input_error(message, node.span, "use a larger `slot` or narrower ranges")
        for start, length in new:
            self._codes[start, length] = len(self._codes) + 1
            self.candidates.append(Candidate(template.name, start, length))
            self.shifts.append(
                Shift(template.name, template.label, Times(start, length), node.span)
            )
        self.templates.append(template)
        self.members[fold(template.name)] = frozenset(self._codes[pair] for pair in times)


def _start_range(template: Node) -> tuple[int, int]:
    """The last start lies past 24:00 where the range passes midnight."""
    token = template.get("TIME", "TIME_RANGE")
    ends = [values.clock(time, token.span) for time in token.text.split("..")]
    return ends[0], ends[-1] + (DAY if ends[-1] < ends[0] else 0)


def _length_range(template: Node) -> tuple[int, int]:
    node = template.get("bound")
    bound = values.hours_bound(node, unit_needed=True)
    if bound.low is None or bound.high is None:
        hint = "write it like `length 7h..9h`"
        raise input_error("A template needs a least and a greatest length.", node.span, hint)
    if not bound.low or bound.high * HOUR > DAY:
        raise input_error("A shift lasts more than 0h and at most 24h.", node.span)
    return int(bound.low * HOUR), int(bound.high * HOUR)
