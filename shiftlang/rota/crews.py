"""The fewest crews for which a rota exists."""

from dataclasses import dataclass

from shiftlang.engine.budget import Budget
from shiftlang.model.result import Progress
from shiftlang.model.rules import Fix
from shiftlang.model.spec import Spec
from shiftlang.rota.arithmetic import counted_crews
from shiftlang.rota.lowering.lower import lower
from shiftlang.rota.search import decide
from shiftlang.rota.standing import Found

# One hard number of crews must not use up the time in which a larger one would give a rota.
_FIRST_SHARE = 0.15
_SECOND_SHARE = 0.5


@dataclass(frozen=True)
class Fewest:
    """`undecided` are the smaller numbers, or with no rota all, that were not ruled out."""

    crews: int | None
    found: Found | None
    undecided: tuple[int, ...]
    ruled_out_by: frozenset[str]

    @property
    def possible(self) -> bool | None:
        return True if self.found else None if self.undecided else False


def crew_counts(spec: Spec) -> list[int]:
    """The numbers of crews that are worth a search."""
    hard = spec.with_rules([rule for rule in spec.rules if rule.soft is None])
    fixed_rows = max((rule.row + 1 for rule in hard.rules if isinstance(rule, Fix)), default=0)
    return [crews for crews in counted_crews(hard) if crews >= fixed_rows]


def fewest_crews(spec: Spec, budget: Budget, *, overlaps: bool = False) -> Fewest:
    hard = spec.with_rules([rule for rule in spec.rules if rule.soft is None])
    counts = crew_counts(spec)
    fewest, found = None, None
    provers = set()
    for share in (_FIRST_SHARE, _SECOND_SHARE, 1.0):
        if share == 1.0 and found is not None:
            break
        undecided = []
        for crews in counts:
            if budget.spent:
                undecided.append(crews)
                continue
            budget.report(Progress(f"trying {crews} crews"))
            alone = len(counts) == 1 and found is None
            problem = lower(hard.with_crews(crews), overlaps=overlaps)
            standing = decide(problem, budget if alone else budget.share(share))
            if standing.best is not None:
                fewest, found = crews, standing.best
                break
            if standing.closed:
                provers.add(standing.bounded_by)
            else:
                undecided.append(crews)
        counts = undecided
    return Fewest(fewest, found, tuple(counts), frozenset(provers))
