"""What the page is sent to show: pieces of HTML from the exported page's macros, and marks."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache

from jinja2 import ChoiceLoader, Environment, PackageLoader, PrefixLoader
from markupsafe import Markup

from shiftlang.diagnostics import Diagnostic, InputError, Span
from shiftlang.formats.handout import Handout, clean
from shiftlang.formats.html.views import Look, look_of, templates
from shiftlang.formats.names import crews_of
from shiftlang.formats.saved import saved_result
from shiftlang.formats.schedule import Dates
from shiftlang.judge.comparison import compare
from shiftlang.judge.review import Review
from shiftlang.model.result import Result, Status
from shiftlang.model.spec import Spec
from shiftlang.model.words import counted
from shiftlang.rota.stages.choices import Listing, RotaChoice
from shiftlang.ui.live.answers import Answer, has_crews_asked_for
from shiftlang.ui.live.draft import Draft
from shiftlang.ui.live.repair import PINS
from shiftlang.ui.live.web import Json

MOST_FAULTS_SHOWN = 50


def html(name: str, /, **values: object) -> str:
    return _templates().get_template(f"live/{name}.html").render(values)


def verdict(kind: str, text: str, details: str = "") -> Json:
    """The line above the rota. `kind` is "good", "open", "bad" or "busy"."""
    return {"kind": kind, "text": text, "details": details}


def errors(draft: Draft, found: Sequence[Diagnostic]) -> Json:
    marks = [mark for d in found for mark in _marks(draft, "error", [d.span], d.message, d.hint)]
    return {
        "verdict": verdict("bad", f"The rules have {counted(len(found), 'error')}."),
        "findings": html("errors", draft=draft, errors=found),
        "marks": marks,
    }


def crewless(draft: Draft, spec: Spec) -> Json:
    """What to show of rules with no crews, which are sound but only judge dated plans."""
    can_add = not any(staff.name for staff in spec.staffs)
    return {
        "title": spec.title,
        "verdict": verdict("open", "The rules are sound, but have no crews to make a rota for."),
        "findings": html("crewless", name=draft.folder.spec.name, can_add=can_add),
        "remedies": [f"{draft.source.text.rstrip()}\n\ncrews auto\n"] * can_add,
        "shown": None,
    }


def clash(draft: Draft, result: Result) -> Json:
    """Why there is no answer. `remedies` holds the whole text after each, where it can be made."""
    why = result.explanation
    assert why is not None
    noun = "design" if result.spec.design else "rota"
    remedies = [draft.edited(remedy.edit) for remedy in why.remedies]
    return {
        "verdict": verdict("bad", f"Impossible: no {noun} meets these rules."),
        "findings": html("clash", draft=draft, why=why, texts=remedies, notes=result.notes),
        "marks": _marks(draft, "clash", why.conflict),
        "remedies": remedies,
        "shown": None,
    }


def clash_with_pins(draft: Draft, result: Result) -> Json:
    """The remedies are left out, since the rota is to change here and not the rules."""
    why = result.explanation
    assert why is not None
    pinned = any(span.file == PINS for span in why.conflict)
    said = "keeps these pins" if pinned else "has these crews and rows"
    why = replace(why, remedies=())
    return {
        "verdict": verdict("bad", f"No valid rota {said}."),
        "findings": html("clash", draft=draft, why=why, texts=[], notes=()),
        "marks": _marks(draft, "clash", why.conflict),
    }


def answer(draft: Draft, result: Result) -> Json:
    """The result holds a rota or a design, which may break rules."""
    handout = Handout(result, Dates())
    look, review = _look(handout), handout.review
    faults = review.violations
    shown = {
        "answer": Answer(result.rota, result.design).json(),
        "html": html(
            "answer",
            draft=draft,
            handout=handout,
            look=look,
            faults=faults[:MOST_FAULTS_SHOWN],
        ),
        "css": html("colours", look=look),
        "shifts": [
            {"name": name, "class": look.classes[name], "about": look.key.get(name, "Day off")}
            for name in look.classes
        ],
        "crews": [[crew.key, crew.title] for crew in crews_of(handout.spec)] if result.rota else [],
        "valid": not faults,
    }
    text = handout.validity.replace("NOT VALID", "Not valid")
    first = ": ".join(filter(None, [faults[0].place, faults[0].message])) if faults else ""
    return {
        "verdict": verdict("bad" if faults else "good", text, first[:1].upper() + first[1:]),
        "marks": _marks(draft, "unmet", (fault.span for fault in faults)),
        "shown": shown,
    }


def choices(draft: Draft, listing: Listing, *, ended: bool) -> Json:
    """`picks` holds for each choice the new `text`, its `answer`, or the `refusal` to add it."""
    picks: list[Json] = []
    handouts = []
    for choice in listing.choices:
        if isinstance(choice, RotaChoice):
            found = Answer(choice.rota, None)
            picks.append({"answer": found.json()})
            handouts.append(Handout(found.result(listing.spec), Dates()))
            continue
        try:
            picks.append({"text": draft.chosen(choice)} if choice.lines else {})
        except InputError as error:
            picks.append({"refusal": error.diagnostics[0].message})
    rotas = [(handout, look_of(handout)) for handout in handouts]
    look = rotas[0][1] if rotas else look_of(Handout(Result(Status.UNKNOWN, draft.spec), Dates()))
    return {
        "html": html("choices", listing=listing, picks=picks, rotas=rotas, look=look, ended=ended),
        "css": html("colours", look=look),
        "picks": picks,
    }


def comparison(draft: Draft, kept: Sequence[tuple[str, Answer]]) -> Json:
    """Each is judged by today's rules. One that they cannot judge is listed with the reason."""
    spec, cards, reviews = draft.spec, [], dict[int, Review]()
    for at, (name, each) in enumerate(kept):
        card: Json = {"name": name, "handout": None, "remark": ""}
        try:
            review = each.review(spec, any_size=True)
            if spec.staffs and review.report is None:
                card["remark"] = "This design has no rota."
            else:
                reviews[at] = review
                card["handout"] = Handout(saved_result(spec, review), Dates())
                card["look"] = _look(card["handout"])
                if each.rota and not has_crews_asked_for(spec, each.rota):
                    card["remark"] = "It has another number of crews than the rules now give."
        except InputError as error:
            card["remark"] = error.diagnostics[0].message
        cards.append(card)
    lines = list(compare(list(reviews.values()))) if reviews else []
    looks = [cards[at]["look"] for at in reviews]
    widest = max(looks, key=lambda look: len(look.colours), default=None)
    return {
        "html": html("comparison", cards=cards, names=[kept[at][0] for at in reviews], lines=lines),
        "css": html("colours", look=widest) if widest else "",
    }


def _look(handout: Handout) -> Look:
    return replace(look_of(handout), cells_addressed=True)


def _marks(
    draft: Draft,
    kind: str,
    spans: Iterable[Span | None],
    message: str = "",
    hint: str | None = None,
) -> list[Json]:
    """For the editor. Lines and columns count from 1. With no `end`, a mark ends with its line."""
    said = {"kind": kind, "message": message, "hint": hint}
    own = dict.fromkeys(filter(None, map(draft.own, spans)))
    return [said | {"line": s.line, "column": s.column, "end": s.end_column} for s in own]


@cache
def _templates() -> Environment:
    """The exported page's, and under live/ those of this package."""
    shared = templates()
    assert shared.loader is not None
    own = PrefixLoader({"live": PackageLoader("shiftlang.ui.live")})
    environment = shared.overlay(loader=ChoiceLoader([own, shared.loader]))
    environment.globals = shared.globals | {"pins_file": PINS, "counted": counted}
    environment.filters = shared.filters | {"with_code": _with_code}
    return environment


def _with_code(message: str) -> Markup:
    """A message as safe HTML, in which what stood between backticks is set as code."""
    parts = enumerate(re.split("`([^`]+)`", clean(message)))
    return Markup().join(Markup("<code>%s</code>") % part if at % 2 else part for at, part in parts)
