"""The live page's workers, and what a repair means."""

import itertools
import multiprocessing
import os
import threading
from contextlib import closing

import pytest

from shiftlang import InputError, limits, loads, solve
from shiftlang.judge.judge import judge
from shiftlang.judge.report import report
from shiftlang.model.result import Result, Status
from shiftlang.rota.nearest import changed_cells
from shiftlang.ui.live.actions import Actions
from shiftlang.ui.live.folder import Folder
from shiftlang.ui.live.repair import pinned_spec
from shiftlang.ui.live.request import Request
from shiftlang.ui.live.searches import Solving
from shiftlang.ui.live.workers import Ended, Tick, Workers
from tests.ui.live import SMALL, example


def until_stopped(tell, stop):
    tell(os.getpid())
    stop.wait()
    return "best so far"


def deaf(tell, stop):
    tell(os.getpid())
    threading.Event().wait()


def crashing(tell, stop):
    os._exit(1)


def started(steps):
    """The process of a search, once that has begun."""
    pid = next(step.told[0] for step in steps if isinstance(step, Tick) and step.told)
    return next(child for child in multiprocessing.active_children() if child.pid == pid)


def test_a_search_can_be_stopped_cancelled_or_lost():
    with closing(Workers()) as workers:
        with closing(workers.run(deaf, threading.Event())) as steps:
            process = started(steps)
        assert multiprocessing.connection.wait([process.sentinel], timeout=20)

        with pytest.raises(InputError, match="ended abruptly"):
            list(workers.run(crashing, threading.Event()))

        steps = workers.run(until_stopped, stop := threading.Event())
        started(steps)
        stop.set()
        assert list(steps)[-1].value == "best so far"


SEARCHED = {
    "rota": SMALL + "maximize weekends off",
    "open crews": SMALL.replace("crews 3", "crews auto") + "maximize weekends off",
    "design": example("table-2.shift"),
    "design with a rota": "crews 3\nslot 1h\ntemplate D start 06:00..12:00 length 6h..8h\n"
    "demand 07:00-19:00 1\nblock work 2..5\nrest at least 11h",
}


@pytest.mark.parametrize("kind", SEARCHED)
def test_progress_holds_answers_in_the_specs_terms_at_the_costs_told(kind):
    spec, told = loads(SEARCHED[kind]), []
    Solving(spec, 30)(told.append, threading.Event())
    last = [progress for progress in told if progress.answer][-1]
    answer = last.answer
    assert bool(answer.rota) == bool(spec.staffs)
    assert not answer.review(spec).violations
    assert tuple(level.cost for level in answer.result(spec).levels) == last.costs


def test_a_bound_among_some_shift_types_is_not_passed_on(monkeypatch):
    monkeypatch.setattr(limits, "JOINT_SHIFT_TYPES", 8)
    told = []
    Solving(loads(SEARCHED["design with a rota"]), 30)(told.append, threading.Event())
    with_rota = [each for each in told if each.answer and each.answer.rota]
    assert {bound for each in with_rota for bound in each.bounds} == {None}


def test_only_a_search_that_ran_out_of_time_may_be_made_longer(tmp_path):
    asked = []

    class OutOfTime:
        def run(self, search, stop):
            asked.append(search.seconds)
            yield Ended(Result(Status.UNKNOWN, search.spec, interrupted=len(asked) > 1))

    actions = Actions(Folder(tmp_path / "a.shift", None), OutOfTime(), 30)
    sent = [Request({"job": "1", "text": SMALL, "longer": n}) for n in (0, 2, 10**9)]
    verdicts = [list(actions.solve(each))[-1]["verdict"] for each in sent]
    assert [verdict["longer"] for verdict in verdicts] == [True, False, False]
    assert asked == [30, 480, 30 * 4**5]


SHIFTS = "shift D 06:00-14:00\nshift N 22:00-06:00\n"
LAYOUTS = {
    "staggered": "crews 2\nstagger 3 days\ndemand work at least 1\nminimize count work",
    "offsets": "crews 2\ncycle 8 days offsets 0 4\nworks D\nblock work 2..3\nmaximize count off",
    "staffs": "staff a {\ncrews 1\nstagger 3 days\n}\nstaff b {\ncrews 1\nstagger 3 days\n}\n"
    "demand D 1\ndemand N 0..\nminimize count N",
    "variant": "crews 1\nshift D 08:00-14:00 on Sun\nworks D\nblock D 3\nminimize hours",
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_repair_is_the_nearest_valid_rota_that_keeps_the_pin(layout):
    spec = loads(f"{SHIFTS}forbid N D\n{LAYOUTS[layout]}\n")
    days = sum(cycle.rotation.days for cycle in spec.cycles)
    codes = range(2 if "works" in LAYOUTS[layout] else 3)
    every = [spec.rota(cells) for cells in itertools.product(codes, repeat=days)]
    valid = [rota for rota in every if not judge(spec, rota).violations]
    for edited in every[1 :: len(every) // 4]:
        row, day = pin = len(edited.rows) - 1, len(edited.rows[-1]) - 1
        keeping = [rota for rota in valid if rota.rows[row][day] == edited.rows[row][day]]
        repaired = solve(pinned_spec(report(spec, edited), [pin]), earlier=edited)
        assert repaired.rota in keeping
        assert len(repaired.changed) == min(len(changed_cells(edited, r)) for r in keeping)
