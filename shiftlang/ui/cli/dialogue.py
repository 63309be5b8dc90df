"""The dialogue of `explore`: a list and a question for each stage, then what to keep."""

import os
import re
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TypeVar

from shiftlang.diagnostics import InputError, input_error
from shiftlang.formats.text.write import rota_text
from shiftlang.judge.report import report
from shiftlang.judge.review import Review
from shiftlang.model.spec import Rota, Spec
from shiftlang.model.words import printable
from shiftlang.rota.stages.choices import Choice, Listing, RotaChoice, Stage
from shiftlang.ui.cli import streams
from shiftlang.ui.cli.listing import Lister
from shiftlang.ui.cli.status import ExitStatus
from shiftlang.ui.terminal.listing import ending_views
from shiftlang.ui.terminal.report import comparison_view, title_view
from shiftlang.ui.terminal.text import INDENT, Paragraph, plain, section

T = TypeVar("T")

_PAGE = 10
_ROTAS_PAGE = 4
_ASKED = {
    Stage.CLASSES: "Type a number to choose, or Enter to leave it open",
    Stage.SERIES: "Type a number to choose, or Enter to leave it open",
    Stage.ORDERS: "Type a number to choose, or Enter to leave it open",
    Stage.TERMS: "Type a number to strike it out, or Enter to go on",
    Stage.ROTAS: "Type the numbers to compare, or Enter for all of these",
}
# After a class, a series could not add up to it; after a series, the order is settled.
_AFTER_CHOOSING = {
    Stage.CLASSES: Stage.ORDERS,
    Stage.SERIES: Stage.TERMS,
    Stage.ORDERS: Stage.TERMS,
    Stage.TERMS: Stage.TERMS,
}
_AFTER_SKIPPING = dict(zip(Stage, list(Stage)[1:], strict=False))


class _Back(Exception):
    pass


class _Quit(Exception):
    pass


@dataclass(frozen=True)
class _Step:
    """A stage, with the choices that led to it."""

    stage: Stage
    choices: tuple[Choice, ...]
    limit: int

    def to(self, stage: Stage, *more: Choice) -> "_Step":
        return _Step(stage, (*self.choices, *more), _ROTAS_PAGE if stage is Stage.ROTAS else _PAGE)


class Dialogue:
    def __init__(self, lister: Lister) -> None:
        self._lister = lister
        self._file = lister.file
        self._listings: dict[_Step, Listing] = {}
        self._wrote = False

    def run(self) -> None:
        streams.show(title_view(self._file.spec()))
        steps = [_Step(Stage.CLASSES, (), _PAGE)]
        try:
            while self._take_step(steps):
                streams.show("")
        except _Quit:
            pass
        except KeyboardInterrupt:
            streams.show("")
            raise
        if not self._wrote:
            streams.say("No file was changed.")

    def _take_step(self, steps: list[_Step]) -> bool:
        """Go forward or back by one list. False ends the dialogue."""
        step = steps[-1]
        listing = self._shown(step)
        if not listing.choices and step.stage is not Stage.ROTAS:
            steps[-1] = step.to(_AFTER_SKIPPING[step.stage])
            return True
        if not listing.choices and len(steps) == 1:
            ExitStatus.of_search(False, listing.complete).exit()
        try:
            keys = "m for more, " * listing.at_limit + "b for back, " * (len(steps) > 1)
            streams.say(f"{_ASKED[step.stage]} ({keys}q to quit).")
            numbers = _ask(
                step.stage, lambda text: self._numbers(text, step, listing), len(steps) > 1
            )
            if numbers is None:
                steps[-1] = replace(step, limit=2 * step.limit)
            elif step.stage is Stage.ROTAS:
                with suppress(_Back):
                    self._conclude(step, listing, numbers or range(1, listing.count + 1))
                    return False
            elif numbers:
                steps.append(step.to(_AFTER_CHOOSING[step.stage], listing.choices[numbers[0] - 1]))
            else:
                steps.append(step.to(_AFTER_SKIPPING[step.stage]))
        except _Back:
            steps.pop()
        return True

    def _shown(self, step: _Step) -> Listing:
        if step.choices:
            chosen = "; ".join(line for choice in step.choices for line in choice.lines)
            streams.show(Paragraph("Chosen so far: ", chosen), "")
        if (listing := self._listings.get(step)) is None:
            listing = self._lister.run(step.stage, self._file.spec(step.choices), step.limit)
            if self._lister.interrupted:
                raise KeyboardInterrupt
            self._listings[step] = listing
        else:
            for number, choice in enumerate(listing.choices, 1):
                self._lister.show(step.stage, number, listing.spec, choice)
        streams.show(*ending_views(listing, "Type m for more."))
        return listing

    def _numbers(self, text: str, step: _Step, listing: Listing) -> list[int] | None:
        """The numbers that were typed, or None where the user asks for a longer list."""
        if text.lower() in ("m", "more"):
            if not listing.at_limit:
                raise input_error("There are no more to show.")
            return None
        if not listing.choices:
            raise input_error("There is nothing to choose.", hint="go back, or quit")
        several = step.stage is Stage.ROTAS
        numbers = _numbers_among(text, range(1, listing.count + 1), several=several)
        if numbers and not several:
            choice = listing.choices[numbers[0] - 1]
            if not choice.lines:
                raise input_error("No rota was found without this one, so it cannot be struck out.")
            self._file.spec([*step.choices, choice])  # Raises if the file cannot take it.
        return numbers

    def _conclude(self, step: _Step, listing: Listing, numbers: Sequence[int]) -> None:
        rotas = {
            number: choice.rota
            for number in numbers
            if isinstance(choice := listing.choices[number - 1], RotaChoice)
        }
        reviews = [Review(report=report(listing.spec, rota)) for rota in rotas.values()]
        names = [f"Rota {number}" for number in rotas]
        streams.show("", section("Side by side", comparison_view(names, reviews)))
        streams.say("Type the number of a rota to save, or Enter for none (b for back, q to quit).")
        picked = _ask("save", lambda text: _numbers_among(text, list(rotas), several=False), True)
        if picked:
            self._save(listing.spec, rotas[picked[0]])
        if step.choices:
            self._offer_lines(step.choices)

    def _save(self, spec: Spec, rota: Rota) -> None:
        usual = self._file.path.with_suffix(".rota")

        def saved(text: str) -> Path | None:
            path = Path(os.path.expanduser(text)) if text else usual
            streams.check_output(path, self._file.path)
            if path.suffix.lower() != ".rota":
                hint = "`shiftlang export` turns a saved rota into other formats"
                raise input_error("The name must end in .rota.", hint=hint)
            if os.path.lexists(path) and not _agrees(f"{path} exists. Replace it?"):
                return None
            streams.deliver(rota_text(spec, rota).encode(), path)
            return path

        while True:
            streams.say(f"Type a file name, or Enter for {usual}.")
            if path := _ask("file", saved):
                break
        self._wrote = True
        streams.say(f"Wrote {path}.")

    def _offer_lines(self, choices: Sequence[Choice]) -> None:
        lines = [plain(line, "bold") for choice in choices for line in choice.lines]
        streams.show("", section("Your choices", *(Paragraph(INDENT, line) for line in lines)))
        for span in (span for choice in choices for span in self._file.replaced_by(choice)):
            streams.say(f"Line {span.line}, `{span.text}`, would become a comment.")
        if _agrees(f"Add these lines to {self._file.path}?"):
            self._file.add(choices)
            self._wrote = True
            streams.say(f"Added them to {self._file.path}.")


def _ask(prompt: str, understood: Callable[[str], T], may_go_back: bool = False) -> T:
    """Ask until `understood` raises no InputError. The end of input quits."""
    while True:
        sys.stdout.write(f"{printable(prompt)}> ")
        sys.stdout.flush()
        try:
            typed = sys.stdin.buffer.readline()
        except OSError:
            typed = b""  # The terminal has closed.
        text = typed.decode(sys.stdin.encoding, "replace").strip()
        if not typed.endswith(b"\n"):
            streams.show("")
            raise _Quit
        if text.lower() in ("q", "quit"):
            raise _Quit
        try:
            if text.lower() not in ("b", "back"):
                return understood(text)
            if may_go_back:
                raise _Back
            raise input_error("There is no going back from here.")
        except InputError as error:
            streams.show_diagnostics(error.diagnostics)


def _agrees(question: str) -> bool:
    def understood(text: str) -> bool:
        if text.lower() not in ("y", "yes", "n", "no", ""):
            raise input_error("Type y for yes, or n for no.")
        return text.lower().startswith("y")

    streams.say(question)
    return _ask("y/N", understood)


def _numbers_among(text: str, allowed: Sequence[int], *, several: bool) -> list[int]:
    words = list(dict.fromkeys(re.findall(r"[^\s,]+", text)))
    known = {str(number): number for number in allowed}
    for word in words:
        if word not in known:
            raise input_error(f"`{word[:40]}` is not one of the numbers shown.")
    if len(words) > 1 and not several:
        raise input_error("Type one number at a time.")
    return [known[word] for word in words]
