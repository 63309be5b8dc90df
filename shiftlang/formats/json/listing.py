"""A stage's choices as JSON. Keys may be added, never changed; docs/choosing.md lists them."""

from collections.abc import Callable, Sequence
from typing import Any

from shiftlang.diagnostics import Span
from shiftlang.formats.json.write import FORMAT, cycles_json, objectives_json, place_json, rota_json
from shiftlang.rota.stages.choices import (
    BlockChoice,
    Choice,
    Listing,
    RotaChoice,
    SeriesChoice,
    Stage,
    TermChoice,
)


def listing_json(listing: Listing, replaced: Callable[[Choice], Sequence[Span]]) -> dict[str, Any]:
    return {
        "format": FORMAT,
        "complete": listing.complete,
        "count": listing.count,
        "items": [_item(listing, choice, replaced) for choice in listing.choices],
        "ranked": listing.ranked,
        "crews": listing.crews,
        "staff": listing.staff.name if listing.staff else None,
        "notes": list(listing.notes),
    }


def _item(
    listing: Listing, choice: Choice, replaced: Callable[[Choice], Sequence[Span]]
) -> dict[str, Any]:
    lines = {"lines": list(choice.lines)}
    match choice:
        case BlockChoice(weekends=weekends):
            return {
                "blocks" if listing.stage is Stage.CLASSES else "order": list(choice.lengths),
                "weekends_off": weekends.off if weekends else None,
                "long_weekends": weekends.long if weekends else None,
                "strip": weekends.strip if weekends else None,
                "proven": choice.proven,
                "dead_end": choice.dead_end,
                **lines,
            }
        case SeriesChoice():
            return {
                "order": list(choice.lengths),
                "stagger": choice.stagger,
                "weeks": choice.weeks,
                "dead_end": choice.dead_end,
                **lines,
                "replaces": [place_json(span) for span in replaced(choice)],
            }
        case TermChoice():
            return {"term": list(choice.shifts), "needed": choice.needed, **lines}
    assert isinstance(choice, RotaChoice)
    return {
        "rota": rota_json(choice.rota),
        "cycles": cycles_json(listing.spec, choice.rota),
        "objectives": objectives_json(listing.spec, choice.objectives),
    }
