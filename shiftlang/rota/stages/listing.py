"""Run one stage on a spec: settle the crews, stop at the limits, and say how complete it is."""

import threading
from collections.abc import Callable, Iterator

from shiftlang.diagnostics import input_error
from shiftlang.engine.budget import Budget, OutOfTime
from shiftlang.model.result import Progress
from shiftlang.model.spec import Spec
from shiftlang.rota.settle import settle, sizes_text
from shiftlang.rota.stages.blocks import classes, orders
from shiftlang.rota.stages.choices import Choice, Listing, Stage
from shiftlang.rota.stages.inquiry import Inquiry
from shiftlang.rota.stages.rotas import count_rotas, rotas
from shiftlang.rota.stages.series import series
from shiftlang.rota.stages.terms import terms

_STAGES: dict[Stage, Callable[[Inquiry], Iterator[Choice]]] = {
    Stage.CLASSES: classes,
    Stage.SERIES: series,
    Stage.ORDERS: orders,
    Stage.TERMS: terms,
    Stage.ROTAS: rotas,
}
# At the limit, one more choice is looked for, only to learn whether the list is complete.
_LAST_LOOK_SECONDS = 0.5


def list_choices(
    stage: Stage,
    spec: Spec,
    budget: Budget,
    *,
    limit: int | None = None,
    dead_ends: bool = False,
    counting: bool = False,
    each: Callable[[int, Spec, Choice], None] = lambda *_: None,
) -> Listing:
    """`each` hears of a choice and its number at once. When `counting`, none is kept."""
    if spec.design is not None:
        raise input_error(
            f"{spec.source.name} is a shift design, whose shifts are not yet known.",
            hint="try `shiftlang list designs`, or write the designed shifts as a rota spec",
        )
    if not spec.one_staggered_cycle:
        raise input_error("The stages need one staggered cycle.")
    enough = threading.Event()
    inquiry = Inquiry(spec, budget.until(enough), dead_ends=dead_ends, counting=counting)
    last_look = threading.Timer(_LAST_LOOK_SECONDS, enough.set)
    choices: list[Choice] = []
    count, ranked, ended = 0, True, False
    try:
        if _settle_crews(inquiry):
            budget.report(Progress(f"looking for {stage}"))
            if stage is Stage.ROTAS and counting and limit is None:
                count = count_rotas(inquiry)
            else:
                for choice in _STAGES[stage](inquiry):
                    if count == limit:
                        raise OutOfTime
                    count, ranked = count + 1, inquiry.ranked
                    budget.report(Progress(f"{count} found"))
                    if not counting:
                        choices.append(choice)
                        each(count, inquiry.spec, choice)
                    if count == limit:
                        last_look.start()
        ended = True
    except OutOfTime:
        pass
    finally:
        last_look.cancel()
        enough.set()
    complete = ended and inquiry.complete
    at_limit = count == limit and not complete
    notes = tuple(inquiry.notes)
    return Listing(stage, inquiry.spec, tuple(choices), count, complete, ranked, at_limit, notes)


def _settle_crews(inquiry: Inquiry) -> bool:
    """False where no number of crews is known to have a rota."""
    spec = inquiry.spec
    if spec.settled:
        return True
    fewest = settle(spec.without_wishes(), inquiry.budget)
    inquiry.complete = fewest.proven
    if fewest.spec is None:
        return False
    inquiry.spec, inquiry.crews_were_open = spec.with_staffs(fewest.spec.staffs), True
    why = "fewer may do, but the time ran out" if fewest.undecided else "no fewer will do"
    inquiry.notes.append(f"This is for {sizes_text(fewest.spec)}: {why}.")
    return True
