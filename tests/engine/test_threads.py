"""Threads beside a search, and a host program before and after one."""

import platform
import subprocess
import sys
import threading
from pathlib import Path

import pytest

from shiftlang.engine.budget import Budget, OutOfTime
from shiftlang.engine.threads import beside, wait_for

BUDGET = Budget.lasting(1e6)
# Only a process that hangs meets this.
HUNG_SECONDS = 120


def until_spent(budget):
    while not budget.spent:
        threading.Event().wait(0.001)
    raise OutOfTime


def run_host(script, *arguments):
    return subprocess.run(
        [sys.executable, "-c", script, *map(str, arguments)],
        cwd=Path(__file__).parents[2],
        capture_output=True,
        text=True,
        timeout=HUNG_SECONDS,
    )


def test_work_beside_a_block_ends_with_it():
    threads, started = [], threading.Event()

    def work(budget):
        threads.append(threading.current_thread())
        started.set()
        until_spent(budget)

    with beside(work, BUDGET):
        started.wait()
    assert not threads[0].is_alive()


def test_an_error_beside_a_block_stops_it_and_is_raised():
    with pytest.raises(ZeroDivisionError), beside(lambda _: 1 / 0, BUDGET) as budget:
        until_spent(budget)


def test_a_block_that_ends_within_the_delay_spares_the_work():
    calls = []
    with beside(calls.append, BUDGET, delay=1e6):
        pass
    assert calls == []


def test_work_is_cancelled_when_the_budget_ends():
    stop, cancelled = threading.Event(), threading.Event()

    def work():
        stop.set()
        return cancelled.wait(HUNG_SECONDS)

    assert wait_for(work, BUDGET.until(stop), grace=None, cancel=cancelled.set)


HOST_WITH_HIGHS = """
import sys, highspy, shiftlang
from shiftlang.design.tradeoff import trade_off
from shiftlang.engine.budget import Budget

def own_use():
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 3)
    highs.addVar(0, 1)
    assert highs.run() == highspy.HighsStatus.kOk

if sys.argv[1] == "first":
    own_use()
spec = shiftlang.loads('''slot 2h
template D start 08:00..12:00 length 4h..12h
demand 08:00-12:00 1
demand 12:00-16:00 3
demand 16:00-20:00 2
minimize shortage
minimize excess
minimize shift types weight 100''')
for engine in "auto", "tabu":
    print(shiftlang.solve(spec, time_limit=600, engine=engine).levels[0].cost)
print(*(step.deviation for step in trade_off(spec.design, Budget.lasting(600)).steps))
own_use()
"""


@pytest.mark.parametrize("host", ["first", "last"])
def test_the_host_may_use_highs_with_other_threads(host):
    done = run_host(HOST_WITH_HIGHS, host)
    # One type, 12:00-20:00 for two people, leaves 8 hours a day short. Two types leave none.
    assert (done.stdout.split(), done.stderr) == (["156", "156", "56", "0"], "")


# The grounding would take years, and makes new symbols all the while.
HOST_LEFT_GROUNDING = """
import atexit, sys, threading
atexit.register(print, "handler from before")
from shiftlang.engine.asp import Solver
from shiftlang.engine.budget import Budget, OutOfTime
atexit.register(print, "handler from after")
never_closed = open(sys.argv[1], "w")
never_closed.write("buffered")
try:
    Solver("n(1..3000). :- n(A), n(B), n(C), n(D), n(E), f(A+B, C*D) = g(E+A).", Budget.lasting(1))
except OutOfTime:
    print("threads", threading.active_count())
"""


@pytest.mark.skipif(platform.libc_ver()[0] != "glibc", reason="elsewhere the exit waits")
@pytest.mark.parametrize(("ending", "status"), [("", 0), ("sys.exit(7)", 7), ("1 / 0", 1)])
def test_the_host_exits_as_usual_during_a_grounding(tmp_path, ending, status):
    done = run_host(HOST_LEFT_GROUNDING + ending, tmp_path / "file")
    assert done.returncode == status
    assert done.stdout == "threads 2\nhandler from after\nhandler from before\n"
    assert (tmp_path / "file").read_text() == "buffered"


HOST_STOPPING_HIGHS = """
import random, sys, threading
from shiftlang.engine.budget import Budget, OutOfTime
from shiftlang.engine.mip import Mip

rng, mip, stop = random.Random(0), Mip(), threading.Event()
prices = {mip.variable(0, 9): rng.randint(1, 99) for _ in range(30_000)}
for _ in range(20_000):
    mip.require({rng.randrange(30_000): rng.randint(1, 9) for _ in range(8)}, low=50)
highs = mip.loaded(prices, Budget.lasting(1e6).until(stop), {}, whole=sys.argv[1] == "whole")
threading.Timer(0.5, stop.set).start()
try:
    print(highs.run().name)
except OutOfTime:
    print("STOPPED")
"""


@pytest.mark.parametrize("program", ["relaxed", "whole"])
def test_a_stopped_highs_does_not_hold_up_the_exit(program):
    done = run_host(HOST_STOPPING_HIGHS, program)
    assert (done.returncode, done.stdout) == (0, "STOPPED\n")
