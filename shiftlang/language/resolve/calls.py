"""Resolve `calls` and `shrinkage`, and turn calls into agents by Erlang C."""

import math
from collections.abc import Iterator
from decimal import Context, Decimal, localcontext
from fractions import Fraction
from functools import lru_cache
from itertools import count

from shiftlang import limits
from shiftlang.diagnostics import Span, input_error
from shiftlang.language.resolve import values
from shiftlang.language.resolve.gather import Gathered
from shiftlang.language.resolve.problems import UNKNOWN, clash
from shiftlang.language.resolve.staffs import single
from shiftlang.language.syntax.layout import spelling
from shiftlang.language.syntax.phrases import STATEMENTS
from shiftlang.language.syntax.tree import Node
from shiftlang.model.calls import Load, Service
from shiftlang.model.clock import MINUTE

# With so many digits, only a true tie comes within `_TIE` of the target.
_ARITHMETIC = Context(prec=50)
_TIE = Decimal("1e-35")
# Erlang B forgets where it began: from 15 standard deviations below the traffic, all but e^-112.
_DEVIATIONS = 15


def service(gathered: Gathered) -> Service | None:
    """`shrinkage` may end the `calls` line, or have a line of its own."""
    lines, own_lines = gathered.of_kind("calls"), gathered.of_kind("shrinkage")
    problems = gathered.problems
    if own_lines and not lines and not problems.damaged("calls", UNKNOWN):
        message = "`shrinkage` adds to the agents that `calls` derives, but there is no such line."
        hint = f"add `{STATEMENTS['calls'].example}`; for people who are away, see `absence`"
        problems.add(message, own_lines[0].span, hint)
    apart = single(own_lines, lambda entry: entry.body, problems)
    return single(lines, lambda entry: _service(entry.body, apart), problems)


def _service(line: Node, apart: Node | None) -> Service:
    handling, within = (_seconds(token) for token in line.all("DURATION", "SECONDS"))
    if not handling:
        raise input_error("A call takes some time.", line.get("DURATION", "SECONDS").span)
    share = values.share(line.get("PERCENT"))
    if not 0 < share < 1:
        hint = "calls come at random, so no number of agents answers all in time; try `99%`"
        message = "The share of calls answered must be above 0% and below 100%."
        raise input_error(message, line.get("PERCENT").span, hint if share else None)
    clause = line.find("shrinkage")
    if clause and apart:
        message = "`shrinkage` is given twice."
        raise clash(message, apart.span, "keep one of them", clause.span, "also given here")
    clause = clause or apart
    shrinkage = values.share(clause.get("PERCENT")) if clause else Fraction(0)
    if clause and shrinkage >= 1:
        message = "Shrinkage must be below 100%, or nobody is left to take calls."
        raise input_error(message, clause.get("PERCENT").span)
    return Service(handling, share, within, shrinkage, line.span)


def _seconds(token: Node) -> Fraction:
    """Calls are timed more finely than shifts, so `3.5min` and `3min30s` are both allowed."""
    spelt = spelling(token)
    if "h" in spelt:
        return Fraction(values.duration(token) * MINUTE)
    minutes, _, seconds = spelt.removesuffix("s").rpartition("min")
    return values.number(minutes, token.span) * MINUTE + values.number(seconds, token.span)


def load(
    service: Service, weekday: int, start: int, minutes: int, calls: Fraction, span: Span
) -> Load:
    traffic = calls * service.handling / (minutes * MINUTE)
    patience = service.within / service.handling
    too_busy = traffic > limits.NUMBER
    on_calls = math.ceil(traffic) if too_busy else agents_needed(traffic, service.share, patience)
    agents = math.ceil(on_calls / (1 - service.shrinkage))
    if agents > limits.NUMBER:
        message = f"These calls need more agents than the limit of {limits.NUMBER:,}."
        raise clash(message, span, "check the number", service.span, "the service is set here")
    return Load(weekday, start, minutes, calls, on_calls, agents)


@lru_cache(maxsize=1024)
def agents_needed(traffic: Fraction, share: Fraction, patience: Fraction) -> int:
    """The least agents who answer this share of calls within `patience` times a call's length.

    `traffic` is the mean number of calls under way. No factorial is formed, so nothing overflows.
    """
    if not traffic:
        return 0
    with localcontext(_ARITHMETIC):
        offered, allowed, wait = map(_decimal, (traffic, 1 - share, patience))
        return next(n for n, late in _late_shares(offered, wait) if late <= allowed + _TIE)


def _late_shares(offered: Decimal, wait: Decimal) -> Iterator[tuple[int, Decimal]]:
    """For each number of agents that keeps up with the calls, the share that waits longer."""
    enough = int(offered) + 1
    still_waiting, step = (-(enough - offered) * wait).exp(), (-wait).exp()
    blocked = Decimal(1)
    for agents in count(max(1, int(offered - _DEVIATIONS * offered.sqrt()))):
        blocked = offered * blocked / (agents + offered * blocked)
        if agents >= enough:
            yield agents, still_waiting * agents * blocked / (agents - offered * (1 - blocked))
            still_waiting *= step


def _decimal(value: Fraction) -> Decimal:
    return Decimal(value.numerator) / value.denominator
