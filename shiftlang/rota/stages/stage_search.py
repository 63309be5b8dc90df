"""One stage's search: what it is asked, and what it can say of its list."""

from dataclasses import dataclass, field

from shiftlang.engine.budget import Budget
from shiftlang.model.spec import Spec
from shiftlang.model.staff import Staff


@dataclass
class StageSearch:
    """`spec` is settled, and the choices are those of `staffs`. `counting` needs no lines.

    A stage clears `complete` if it passes over what it cannot decide, and `ranked` if it cannot
    prove that a choice is as good as all that follow.
    """

    spec: Spec
    staffs: list[Staff]
    budget: Budget
    dead_ends: bool = False
    counting: bool = False
    crews_were_open: bool = False
    complete: bool = True
    ranked: bool = True
    notes: list[str] = field(default_factory=list)

    @property
    def staff(self) -> Staff:
        """Each stage but `rotas` is about just one."""
        (only,) = self.staffs
        return only

    @property
    def scope(self) -> frozenset[str]:
        """The `staffs` of a rule that stands in that staff's block."""
        return frozenset(filter(None, [self.staff.name]))
