"""Each question that the page can ask. `text` is always the spec as it stands in the editor."""

import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import date
from functools import cache
from importlib import resources

from shiftlang import limits
from shiftlang.diagnostics import InputError, input_error
from shiftlang.formats.read import read_rota
from shiftlang.formats.write import FORMATS, Dates, calendar_warning, check_request, render
from shiftlang.rota.stages.choices import Listing, Stage
from shiftlang.ui.live import outcomes, views
from shiftlang.ui.live.answers import Answer
from shiftlang.ui.live.draft import Draft
from shiftlang.ui.live.folder import Folder, Saved
from shiftlang.ui.live.repair import pinned_spec
from shiftlang.ui.live.request import BadRequest, Request, items
from shiftlang.ui.live.searches import Choosing, Solving
from shiftlang.ui.live.web import Action, Events, Json
from shiftlang.ui.live.workers import Ended, Search, Tick, Workers
from shiftlang.ui.patterns.catalog import known_rotations

# Each press of "Search longer" multiplies the time limit, up to so many times.
_LONGER, _MOST_LONGER = 4, 5


class Actions:
    def __init__(self, folder: Folder, workers: Workers, time_limit: float) -> None:
        self._folder, self._workers, self._seconds = folder, workers, time_limit
        self._stops: dict[str, threading.Event] = {}

    def by_name(self) -> dict[str, Action]:
        return {
            "file": self.file,
            "starts": lambda _: _starts(),
            "solve": self.solve,
            "repair": self.repair,
            "choices": self.choices,
            "stop": self.stop,
            "judge": self.judge,
            "compare": self.compare,
            "saved-rota": self.saved_rota,
            "save-spec": self.save_spec,
            "save-rota": self.save_rota,
            "calendar-warning": self.calendar_warning,
            "download": self.download,
        }

    # Searches. Each has a `job`, a name that the page gives it so as to stop it.

    def solve(self, sent: Request) -> Events:
        draft = self._draft(sent)
        if draft.errors:
            yield views.errors(draft, draft.errors)
            return
        if draft.resolved and draft.resolved.crews_missing:
            yield views.crewless(draft, draft.resolved)
            return
        seconds = self._seconds * _LONGER ** min(
            abs(sent.optional("longer", int) or 0), _MOST_LONGER
        )
        staffs = [staff.name for staff in draft.spec.staffs if staff.name]
        yield {"title": draft.spec.title, "staffs": staffs}
        try:
            with self._running(sent, Solving(draft.spec, seconds)) as steps:
                yield from outcomes.of_solving(draft, steps)
        except InputError as error:
            if not any(each.span for each in error.diagnostics):
                raise
            yield views.errors(draft, error.diagnostics)

    def repair(self, sent: Request) -> Events:
        draft, earlier = self._draft(sent), Answer.parse(sent.part("answer"))
        if (report := earlier.review(draft.spec).report) is None:
            raise input_error("There is no rota to repair.")
        spec = pinned_spec(report, [items(pin, int) for pin in sent.each("pins", list)])
        with self._running(sent, Solving(spec, self._seconds, report.rota)) as steps:
            yield from outcomes.of_repair(draft, earlier, steps)

    def choices(self, sent: Request) -> Events:
        draft, limit = self._draft(sent), sent.get("limit", int)
        if sent.get("stage", str) not in list(Stage) or limit < 1:
            raise BadRequest("There is no such list.")
        if draft.spec.design:
            raise input_error(
                "The stages are for rules that declare their shifts, not for a design."
            )
        stage = Stage(sent.get("stage", str))
        search = Choosing(draft.spec, self._seconds, stage, sent.optional("staff", str), limit)
        with self._running(sent, search) as steps:
            yield from outcomes.of_choosing(draft, Listing(stage, draft.spec, None), steps)

    def stop(self, sent: Request) -> Json:
        if stop := self._stops.get(sent.get("job", str)):
            stop.set()
        return {}

    @contextmanager
    def _running(self, sent: Request, search: Search) -> Iterator[Iterator[Tick | Ended]]:
        job = sent.get("job", str)
        stop = self._stops[job] = threading.Event()
        try:
            with closing(self._workers.run(search, stop)) as steps:
                yield steps
        finally:
            self._stops.pop(job, None)

    # The judge.

    def judge(self, sent: Request) -> Json:
        draft = self._draft(sent)
        return views.answer(draft, Answer.parse(sent.part("answer")).result(draft.spec))

    def compare(self, sent: Request) -> Json:
        kept = [(k.get("name", str), Answer.parse(k.part("answer"))) for k in sent.parts("kept")]
        return views.comparison(self._draft(sent), kept)

    # Files. A `version` stands for a file's content, and is None where there is no file.

    def file(self, sent: Request) -> Json:
        """The spec's text is sent only if the page has another version."""
        folder = self._folder
        saved = folder.saved_spec()
        known = saved.version == sent.optional("version", str)
        return {
            "name": folder.spec.name,
            "stem": folder.spec.stem,
            "version": saved.version,
            "text": None if known else folder.text_of(saved),
            "included": folder.changes_to_included_files(),
        }

    def saved_rota(self, sent: Request) -> Json:
        path = self._folder.rota
        if Saved.at(path).data is None:
            return {"answer": None}
        spec, encoding = self._draft(sent).spec, self._folder.encoding
        saved = read_rota(path, spec, encoding=encoding, any_size=True)
        answer = Answer(saved.rota, saved.plan)
        return {"name": path.name, "answer": answer.json(), "notes": saved.notes}

    def save_spec(self, sent: Request) -> Json:
        saved, now = self._folder.save_spec(sent.get("text", str), sent.optional("version", str))
        return {"saved": saved, "version": now.version}

    def save_rota(self, sent: Request) -> Json:
        result = Answer.parse(sent.part("answer")).result(self._draft(sent).spec)
        data = render(result, "rota", Dates())
        saved, now = self._folder.save_rota(data, sent.optional("version", str))
        return {"saved": saved, "version": now.version}

    def calendar_warning(self, sent: Request) -> Json:
        warning = calendar_warning(self._draft(sent).spec, _dates(sent)) or ""
        warning = warning.replace(str(self._folder.spec), self._folder.spec.name)
        return {"warning": warning.replace("add --calendar-id TEXT", "fill in a calendar id")}

    def download(self, sent: Request) -> bytes:
        if (format := sent.get("format", str)) not in FORMATS:
            raise BadRequest("There is no such format.")
        spec, dates = self._draft(sent).spec, _dates(sent)
        check_request(spec, format, dates)
        return render(Answer.parse(sent.part("answer")).result(spec), format, dates)

    def _draft(self, sent: Request) -> Draft:
        return Draft.of(self._folder, sent.get("text", str))


def _dates(sent: Request) -> Dates:
    start, weeks = sent.optional("start", str), sent.optional("weeks", int)
    if weeks is not None and not 1 <= weeks <= limits.DATED_WEEKS:
        raise input_error(f"The number of weeks must be from 1 to {limits.DATED_WEEKS}.")
    try:
        first = date.fromisoformat(start) if start else None
    except ValueError:
        raise input_error("The first day is not a date.") from None
    zone, crew = sent.optional("timezone", str), sent.optional("crew", str)
    return Dates(first, weeks, zone, crew, calendar_id=sent.optional("calendar_id", str))


@cache
def _starts() -> Json:
    """The starter and the well-known rotations, with the text of each in the order shown."""
    known = known_rotations()
    starter = resources.files("shiftlang.ui.cli").joinpath("starter.shift").read_text("utf-8")
    return {
        "html": views.html("starts", known=[(each, each.report()) for each in known]),
        "texts": [starter, *(each.text for each in known)],
    }
