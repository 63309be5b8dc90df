"""A worker's ticks and its end, as the events that the page shows."""

import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from shiftlang.diagnostics import InputError
from shiftlang.model.clock import number_text
from shiftlang.model.result import Progress, Result, Status
from shiftlang.model.words import counted
from shiftlang.rota.stages.choices import Listing
from shiftlang.ui.live import views
from shiftlang.ui.live.answers import Answer
from shiftlang.ui.live.draft import Draft
from shiftlang.ui.live.web import Json
from shiftlang.ui.live.workers import Ended, Tick

# A quick search shows only its end, and a long one does not flicker.
_QUIET_SECONDS = 0.6


def of_solving(draft: Draft, steps: Iterable[Tick | Ended]) -> Iterator[Json]:
    """The best answer so far, once the judge has passed it, and at last the result."""
    began = drawn = time.monotonic()
    latest, best, shown = Progress("starting"), None, None
    so_far: Json = {}
    for step in steps:
        if isinstance(step, Ended):
            result = step.value
            yield _solved(draft, result) if isinstance(result, Result) else _killed(draft, so_far)
            return
        for progress in step.told:
            assert isinstance(progress, Progress)
            latest = progress
            if progress.answer:
                best = progress
        event, now = {}, time.monotonic()
        if best and best.answer != shown and now - drawn > _QUIET_SECONDS:
            shown, drawn = best.answer, now
            event = _passed(draft, best)
            so_far = event or so_far
        if now - began > _QUIET_SECONDS:
            doing, details = _doing(draft, latest, best or latest, so_far)
            said = f"{doing} ({now - began:.0f} s)"
            event = event | {"verdict": views.verdict("busy", said, details)}
        yield event


def _doing(draft: Draft, latest: Progress, best: Progress, so_far: Json) -> tuple[str, str]:
    if not so_far:
        return latest.stage.capitalize(), _gap(draft, latest.costs, latest.bounds)
    if _is_half(draft, so_far):
        return "Looking for a design with a rota", "This design may yet change, to get one."
    return "Best so far", _gap(draft, best.costs, best.bounds)


def _is_half(draft: Draft, so_far: Json) -> bool:
    """Whether an answer so far is a design alone, where one with a rota is asked for."""
    return bool(so_far and draft.spec.staffs and not so_far["shown"]["answer"]["rota"])


def of_repair(draft: Draft, earlier: Answer, steps: Iterable[Tick | Ended]) -> Iterator[Json]:
    for step in steps:
        if isinstance(step, Tick):
            yield {}
        elif isinstance(result := step.value, Result) and result.rota:
            event = views.answer(draft, replace(earlier, rota=result.rota).result(draft.spec))
            changed = sorted(result.changed or ())
            nearest = result.status is Status.OPTIMAL
            proof = "No valid rota is nearer." if nearest else "A nearer one is not ruled out."
            event["verdict"]["details"] = f"Repair changed {counted(len(changed), 'cell')}. {proof}"
            yield event | {"changed": changed}
        elif isinstance(result, Result) and result.explanation:
            yield views.clash_with_pins(draft, result)
        else:
            yield {"verdict": views.verdict("open", "The search ended before a repair was found.")}


def of_choosing(draft: Draft, empty: Listing, steps: Iterable[Tick | Ended]) -> Iterator[Json]:
    listing, shown, drawn = empty, empty, time.monotonic()
    for step in steps:
        ended = isinstance(step, Ended)
        told = step.told if isinstance(step, Tick) else [step.value]
        listing = next((each for each in reversed(told) if isinstance(each, Listing)), listing)
        if ended or (listing is not shown and time.monotonic() - drawn > _QUIET_SECONDS):
            yield views.choices(draft, listing, ended=ended)
            shown, drawn = listing, time.monotonic()
        else:
            yield {}


def _solved(draft: Draft, result: Result) -> Json:
    if result.explanation:
        return views.clash(draft, result)
    ended = "You stopped the search" if result.interrupted else "The time ran out"
    if not (result.rota or result.design):
        said = f"{ended} before an answer was found or ruled out."
        verdict = views.verdict("open", said, " ".join(result.notes))
        return {"verdict": verdict | {"longer": not result.interrupted}, "shown": None}
    event = views.answer(draft, result)
    if result.status is not Status.OPTIMAL:
        gap = _gap(draft, [x.cost for x in result.levels], [x.bound for x in result.levels])
        why = f"{ended}. " * result.interrupted
        event["verdict"] |= {"kind": "open", "details": why + gap, "longer": not result.interrupted}
    return event


def _killed(draft: Draft, so_far: Json) -> Json:
    half = _is_half(draft, so_far)
    found = "This design got no rota" if half else "This is the best that was found"
    said = found if so_far else "No answer was found or ruled out"
    verdict = views.verdict("open", f"{said} before you stopped the search.")
    return {"shown": None} | so_far | {"verdict": verdict}


def _passed(draft: Draft, progress: Progress) -> Json:
    """Empty for the answer to a side question, such as whether fixed rows would do."""
    answer = progress.answer
    assert isinstance(answer, Answer)
    with suppress(InputError):
        event = views.answer(draft, answer.result(draft.spec))
        return event if event["shown"]["valid"] else {}
    return {}


def _gap(draft: Draft, costs: Sequence[Fraction], bounds: Sequence[Fraction | None]) -> str:
    """Such as: Cost 7 against a proven bound of 4 (lower is better)."""
    if not costs:
        return ""
    found = ", ".join(map(number_text, costs))
    proven = ", ".join("?" if bound is None else number_text(bound) for bound in bounds)
    whose = "" if draft.spec.settled else " for these crews and rows"
    order = "by priority; " * (len(costs) > 1)
    known = any(bound is not None for bound in bounds)
    against = f" against a proven bound of {proven}{whose}" if known else ", with no proven bound"
    return f"Cost {found}{against} ({order}lower is better)."
