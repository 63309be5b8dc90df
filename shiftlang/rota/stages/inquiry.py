"""One stage's search: what it is asked, and what it can say of its list."""

from dataclasses import dataclass, field

from shiftlang.engine.best import Best
from shiftlang.engine.budget import Budget
from shiftlang.model.spec import Spec
from shiftlang.rota.problem import Problem
from shiftlang.rota.search import decide
from shiftlang.rota.tally import Cells

# One hard question must leave time for those that follow.
_QUESTION_SHARE = 0.25


@dataclass
class Inquiry:
    """`spec` has its number of crews settled. When `counting`, choices need no figures or lines.

    A stage clears `complete` if it passes over what it cannot decide, and `ranked` if it cannot
    prove that a choice is as good as all that follow.
    """

    spec: Spec
    budget: Budget
    crews_were_open: bool = False
    dead_ends: bool = False
    counting: bool = False
    complete: bool = True
    ranked: bool = True
    notes: list[str] = field(default_factory=list)

    def ask(self, problem: Problem) -> Best[Cells]:
        """Whether it has a rota, in a share of the time."""
        self.budget.check()
        return decide(problem, self.budget.share(_QUESTION_SHARE))
