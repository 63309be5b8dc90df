"""List one stage's choices: settle what is open, stop at the limits, and say how complete it is."""

import threading
from collections.abc import Callable, Iterator
from dataclasses import replace

from shiftlang.diagnostics import input_error
from shiftlang.engine import tuning
from shiftlang.engine.budget import Budget, OutOfTime
from shiftlang.files import fold
from shiftlang.model.result import Progress
from shiftlang.model.rotation import Staggered
from shiftlang.model.spec import Spec
from shiftlang.model.staff import Staff
from shiftlang.model.words import counted, first_names
from shiftlang.rota.ranks import Ranking
from shiftlang.rota.settle import settle, sizes_text
from shiftlang.rota.stages.blocks import classes, orders
from shiftlang.rota.stages.choices import Choice, Listing, Stage
from shiftlang.rota.stages.rotas import count_rotas, rotas
from shiftlang.rota.stages.series import series
from shiftlang.rota.stages.stage_search import StageSearch
from shiftlang.rota.stages.terms import terms

_STAGES: dict[Stage, Callable[[StageSearch], Iterator[Choice]]] = {
    Stage.CLASSES: classes,
    Stage.SERIES: series,
    Stage.ORDERS: orders,
    Stage.TERMS: terms,
    Stage.ROTAS: rotas,
}


def list_choices(
    stage: Stage,
    spec: Spec,
    budget: Budget,
    *,
    staff: str | None = None,
    limit: int | None = None,
    dead_ends: bool = False,
    counting: bool = False,
    each: Callable[[int, Spec, Choice], None] = lambda *_: None,
) -> Listing:
    """The choices of the staff with this name, while all other staffs and all demand hold too.

    `each` hears of a choice and its number at once. When `counting`, none is kept.
    """
    if spec.design is not None:
        raise input_error(
            f"{spec.source.name} is a shift design, whose shifts are not yet known.",
            hint="try `shiftlang list designs`, or write the designed shifts as a rota spec",
        )
    chosen = _chosen(stage, spec, staff)
    name = chosen.name if chosen else None
    enough = threading.Event()
    search = StageSearch(spec, [], budget.until(enough), dead_ends=dead_ends, counting=counting)
    last_look = threading.Timer(tuning.LAST_LOOK_SECONDS, enough.set)
    choices: list[Choice] = []
    count, ranked, ended = 0, True, False
    try:
        if _settle(search, chosen) and _applies(stage, search, chosen):
            budget.report(Progress(f"looking for {stage}"))
            if stage is Stage.ROTAS and counting and limit is None:
                count = count_rotas(search)
            else:
                for choice in _STAGES[stage](search):
                    if count == limit:
                        raise OutOfTime
                    count, ranked = count + 1, search.ranked
                    budget.report(Progress(f"{count} found"))
                    if not counting:
                        choices.append(replace(choice, staff=name))
                        each(count, search.spec, choices[-1])
                    if count == limit:
                        last_look.start()
        ended = True
    except OutOfTime:
        pass
    finally:
        last_look.cancel()
        enough.set()
    complete = ended and search.complete
    at_limit, notes = count == limit and not complete, tuple(search.notes)
    own = next((s for s in search.spec.staffs if chosen and s.name == name), None)
    return Listing(
        stage, search.spec, own, tuple(choices), count, complete, ranked, at_limit, notes
    )


def _chosen(stage: Stage, spec: Spec, name: str | None) -> Staff | None:
    """The staff to choose for. None stands for all of several."""
    names = [staff.name for staff in spec.staffs if staff.name]
    if name is None and len(spec.staffs) == 1:
        return spec.staff
    if name is None and stage is not Stage.ROTAS:
        message = f"Each staff has {stage} of its own, and this spec has {first_names(names)}."
        raise input_error(message, hint=f"name one, as in `--staff {names[0]}`")
    chosen = next((s for s in spec.staffs if name and s.name and fold(s.name) == fold(name)), None)
    if name is not None and chosen is None:
        hint = f"its staffs are {first_names(names)}" if names else "leave out `--staff`"
        raise input_error(f"{spec.source.name} has no staff `{name[:40]}`.", hint=hint)
    return chosen


def _settle(search: StageSearch, chosen: Staff | None) -> bool:
    """Take the crews and staggers that `solve` would. False where none are known to have a rota."""
    spec = search.spec
    if not spec.settled:
        by_cost = Ranking(spec).compares_costs
        budget = search.budget.share(tuning.SETTLING_SHARE if by_cost else 1)
        settled = settle(spec if by_cost else spec.without_wishes(), budget)
        search.complete = settled.proven
        if settled.spec is None:
            return False
        search.spec = spec.with_staffs(settled.spec.staffs)
        search.crews_were_open = chosen is not None and not chosen.crews.fixed
        pairs = zip(spec.staffs, search.spec.staffs, strict=True)
        days = [counted(now.row_days, "day") for staff, now in pairs if staff.stagger_is_open]
        rows = f", with a stagger of {' and '.join(days)}" * bool(days)
        why = ": no fewer will do" * (not by_cost and not all(s.crews.fixed for s in spec.staffs))
        why = why if settled.proven else ": other numbers may be better, but the time ran out"
        search.notes.append(f"This is for {sizes_text(search.spec)}{rows}{why}.")
    wanted = (s for s in search.spec.staffs if chosen is None or s.name == chosen.name)
    search.staffs = [staff for staff in wanted if staff.people]
    return True


def _applies(stage: Stage, search: StageSearch, chosen: Staff | None) -> bool:
    """Whether the stage means anything for the staff's layout. If not, a note says why."""
    if not search.staffs:
        note = f"There are no crews{f' of {chosen.name}' if chosen else ''} to choose for."
    elif stage is Stage.SERIES and not isinstance(search.staff.layout, Staggered):
        note = "A series sets the stagger, and crews with offsets or on fixed rows have none."
    elif stage in (Stage.CLASSES, Stage.ORDERS) and len(search.staff.rotations) > 1:
        note = f"On fixed rows each crew has blocks of its own, so the crews share no {stage}."
    else:
        return True
    search.notes.append(note)
    return False
