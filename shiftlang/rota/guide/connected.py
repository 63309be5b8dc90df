"""The cheapest flow that is connected, and so a rota.

A flow that falls apart is spliced where possible. Otherwise the nodes are split in two between its
parts, and the search branches: a rota crosses the split, or keeps to one side of it.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field

from shiftlang.engine.budget import Budget, OutOfTime
from shiftlang.engine.mip import INFINITY, Mip, Row, Sum, total
from shiftlang.rota.guide.graphs import Partition
from shiftlang.rota.guide.network import Network
from shiftlang.rota.guide.walks import Walk, closed_walks, spliced

_NODES_PER_SPLIT = 5
_DIVE = 60
# These programs are small and nearly whole, so plain branching beats HiGHS's set-up work.
_MIP_OPTIONS = {
    "mip_allow_cut_separation_at_nodes": False,
    "mip_allow_restart": False,
    "mip_detect_symmetry": False,
    "mip_find_analytic_centre": False,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_lp_age_limit": 1,
    "mip_pool_soft_limit": 1,
    "mip_pscost_minreliable": 0,
}
# Left in the middle of the feasible region, a solution shows how much each arc can be used.
_CENTRE_OPTIONS = {"solver": "ipx", "run_crossover": "off", "presolve": "off"}


@dataclass(frozen=True)
class Flow:
    values: list[int]
    walk: Walk


@dataclass(frozen=True)
class Cheapest:
    """No connected flow costs less than `bound`. `complete` says that more nodes would not help."""

    bound: float
    flow: Flow | None
    complete: bool


@dataclass(frozen=True)
class _Branch:
    arcs: list[int]
    bound: float = -INFINITY
    crossings: tuple[Row, ...] = ()


@dataclass
class ConnectedSearch:
    """Looks only for flows that cost less than `cutoff`, or than the flow that it starts with."""

    network: Network
    mip: Mip
    objective: Sum
    nodes: int
    budget: Budget
    best: Flow | None = None
    cutoff: float = INFINITY
    _branches: list[_Branch] = field(default_factory=list)

    def run(self) -> Cheapest:
        if self.best is not None:
            self.cutoff = min(self.cutoff, total(self.objective, self.best.values))
        usable = [i for i in range(len(self.network.arcs)) if self.mip.high[i] > 0]
        self._push(_Branch(usable, -INFINITY if self.objective else 0))
        undecided = []
        splits = self.nodes // _NODES_PER_SPLIT
        while self._branches:
            branch = self._branches.pop()
            if branch.bound >= self.cutoff:
                continue
            try:
                bound, walks = self._solve(branch)
                if bound < self.cutoff and len(walks) > 1 and splits > 0:
                    splits -= 1
                    self._split(_Branch(branch.arcs, bound, branch.crossings), walks)
                elif bound < self.cutoff:
                    undecided.append(bound)
            except OutOfTime:
                undecided.append(branch.bound)
        bound = min([self.cutoff, *undecided])
        return Cheapest(bound, self.best, complete=bound >= self.cutoff)

    def _push(self, branch: _Branch) -> None:
        for part in reversed(self.network.parts(branch.arcs)):
            self._branches.append(_Branch(part, branch.bound, branch.crossings))

    def _restricted(self, branch: _Branch) -> Mip:
        self.budget.check()
        mip = self.mip.copy()
        for index in set(range(len(self.network.arcs))).difference(branch.arcs):
            mip.high[index] = 0
        mip.rows += branch.crossings
        if self.cutoff < INFINITY:
            mip.require(self.objective, high=self.cutoff - 1)
        return mip

    def _solve(self, branch: _Branch) -> tuple[float, list[Walk]]:
        """A bound for the branch, and the walks of its cheapest flow."""
        mip = self._restricted(branch)
        # Presolve pays only where there are arcs for single days.
        presolve = {"presolve": "off" if self.network.origin is None else "on"}
        outcome = mip.relax(self.objective, self.budget, presolve, dive=_DIVE)
        bound = max(branch.bound, outcome.bound)
        if bound < self.cutoff and outcome.values is None:
            outcome = mip.minimize(
                self.objective, self.budget, nodes=self.nodes, options=_MIP_OPTIONS
            )
            bound = max(bound, outcome.bound)
        if outcome.values is None or outcome.cost is None:
            return bound, []
        cost = outcome.cost

        def acceptable(values: list[int]) -> bool:
            self.budget.check()
            return total(self.objective, values) <= cost and self.mip.holds(values)

        values, walks = spliced(self.network, outcome.values, acceptable)
        if len(walks) == 1:
            self.best, self.cutoff = Flow(values, walks[0]), total(self.objective, values)
            return bound, walks
        # The split must cut off the flow that HiGHS would return again.
        return bound, closed_walks(self.network, outcome.values)

    def _split(self, branch: _Branch, walks: list[Walk]) -> None:
        arcs = self.network.arcs
        mip = self._restricted(branch)
        mip.require(self.objective, high=branch.bound)
        usage = mip.relax({}, self.budget, _CENTRE_OPTIONS).relaxed or [0.0] * len(arcs)
        inside = self._side_of_weakest_link(branch.arcs, walks, usage)
        for side in (True, False):
            kept = [
                i for i in branch.arcs if inside[arcs[i].source] == inside[arcs[i].target] == side
            ]
            self._push(_Branch(kept, branch.bound, branch.crossings))
        leaving = {i: 1 for i in branch.arcs if inside[arcs[i].source] > inside[arcs[i].target]}
        self._branches.append(
            _Branch(branch.arcs, branch.bound, (*branch.crossings, Row(leaving, 1)))
        )

    def _side_of_weakest_link(
        self, usable: Sequence[int], walks: list[Walk], usage: Sequence[float]
    ) -> list[bool]:
        """Grow the walks along the arcs that are easiest to use, until two groups are left."""
        arcs = self.network.arcs
        groups = Partition(self.network.nodes)
        for walk in walks:
            for index in walk:
                groups.join(arcs[walk[0]].source, arcs[index].source)
        roots = {groups.find(arcs[walk[0]].source) for walk in walks}
        for index in sorted(usable, key=lambda i: -usage[i]):
            kept, other = groups.find(arcs[index].source), groups.find(arcs[index].target)
            if other in roots:
                kept, other = other, kept
            if kept != other and (other not in roots or len(roots) > 2):
                roots.discard(other)
                groups.join(kept, other)
        root = min(roots)
        return [groups.find(node) == root for node in range(self.network.nodes)]
