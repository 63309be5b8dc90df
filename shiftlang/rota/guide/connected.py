"""The cheapest flow that is connected, and so a rota.

A flow that falls apart is spliced where possible. Otherwise the nodes are split in two between its
parts, and the search branches: a rota crosses the split, or keeps to one side of it. Where that
goes on, a small flow is handed to clingo.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from shiftlang.engine import tuning
from shiftlang.engine.budget import Budget, OutOfTime
from shiftlang.engine.mip import INFINITY, Mip, Outcome, Row, Sum, total
from shiftlang.rota.guide.circulation import Circulation
from shiftlang.rota.guide.flows import Flows
from shiftlang.rota.guide.graphs import Partition
from shiftlang.rota.guide.network import Network
from shiftlang.rota.guide.one_loop import as_one_loop
from shiftlang.rota.guide.walks import Walk, closed_walks, spliced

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
class Cheapest:
    """No connected flow costs less than `bound`. `complete` says that more nodes would not help."""

    bound: float
    values: list[int] | None
    complete: bool


@dataclass(frozen=True)
class _Branch:
    """`arcs` holds the arcs that a circulation may use, where that is not all of them."""

    arcs: Mapping[Circulation, list[int]]
    bound: float
    crossings: tuple[Row, ...] = ()

    def usable(self, flow: Circulation) -> Sequence[int]:
        return self.arcs.get(flow) or range(len(flow.network.arcs))


@dataclass
class ConnectedSearch:
    """Looks only for flows that cost less than `cutoff`, or than the `best` that it starts with.

    Where the bound is above `worth`, that bound is all that it gives.
    """

    flows: Flows
    objective: Sum
    nodes: int
    budget: Budget
    best: list[int] | None = None
    cutoff: float = INFINITY
    worth: float = INFINITY
    _branches: list[_Branch] = field(default_factory=list)

    def run(self) -> Cheapest:
        if self.best is not None:
            self.cutoff = min(self.cutoff, total(self.objective, self.best))
        root, circulations = (
            _Branch({}, -INFINITY if self.objective else 0),
            self.flows.circulations,
        )
        if len(circulations) == 1:
            self._push(root, circulations[0], root.usable(circulations[0]))
        else:
            self._branches.append(root)
        undecided: list[float] = []
        splits = 0
        while self._branches:
            branch = self._branches.pop()
            if branch.bound >= self.cutoff:
                continue
            if not self.budget.pivots_left:
                undecided.append(branch.bound)
                continue
            try:
                bound, apart = self._solve(branch)
                if bound < self.cutoff and apart and splits < self.nodes // tuning.NODES_PER_SPLIT:
                    splits += 1
                    if self._closed_by_clingo(splits):
                        return Cheapest(self.cutoff, self.best, complete=True)
                    self._split(replace(branch, bound=bound), *apart)
                elif bound < self.cutoff:
                    undecided.append(bound)
            except OutOfTime:
                undecided.append(branch.bound)
        bound = min([self.cutoff, *undecided])
        return Cheapest(bound, self.best, complete=bound >= self.cutoff)

    def _closed_by_clingo(self, splits: int) -> bool:
        """Whether it shows that no flow is below the cutoff. It may find one instead."""
        plain = self.cutoff == INFINITY and len(self.flows.circulations) == 1
        if splits not in tuning.ONE_LOOP_SPLITS[0 if plain else 1 :]:
            return False
        mip, conflicts = (
            self._restricted(_Branch({}, -INFINITY)),
            tuning.ONE_LOOP_CONFLICTS * splits,
        )
        values, closed = as_one_loop(mip, self.flows.circulations, conflicts, self.budget)
        if values is not None:
            self.best, self.cutoff = values, total(self.objective, values)
        return closed

    def _push(self, branch: _Branch, flow: Circulation, arcs: Sequence[int]) -> None:
        for part in reversed(flow.network.parts(arcs)):
            self._branches.append(replace(branch, arcs={**branch.arcs, flow: part}))

    def _restricted(self, branch: _Branch) -> Mip:
        self.budget.check()
        mip = self.flows.mip.copy()
        for flow, usable in branch.arcs.items():
            for index in set(range(len(flow.network.arcs))).difference(usable):
                mip.high[flow.first + index] = 0
        mip.rows += branch.crossings
        if self.cutoff < INFINITY:
            mip.require(self.objective, high=self.cutoff - 1)
        return mip

    def _solve(self, branch: _Branch) -> tuple[float, tuple[Circulation, list[Walk]] | None]:
        """A bound for the branch and, if its cheapest flow falls apart, where and into what."""
        mip, circulations = self._restricted(branch), self.flows.circulations
        # Presolve pays only where there are arcs for single days.
        pinned = any(flow.network.origin is not None for flow in circulations)
        presolve = {"presolve": "on" if pinned else "off"}
        outcome = mip.relax(
            self.objective, self.budget, presolve, dive=tuning.DIVE_SOLVES, up_to=self.worth
        )
        bound = max(branch.bound, outcome.bound)
        spent = outcome.values is None and self.budget.pivots_left < len(mip.rows)
        if bound > self.worth or spent:
            return bound, None
        if bound < self.cutoff and outcome.values is None:
            outcome = self._switches_first(mip) if self.flows.switches else self._branched(mip)
            bound = max(bound, outcome.bound)
        if outcome.values is None:
            return bound, None
        values = outcome.values
        for flow in circulations:
            if (joined := self._joined(flow, values)) is None:
                # The split must cut off the flow that HiGHS would return again.
                return bound, (flow, closed_walks(flow.network, outcome.values[flow.arcs]))
            values = joined
        self.best, self.cutoff = values, total(self.objective, values)
        return bound, None

    def _branched(self, mip: Mip, start: list[int] | None = None) -> Outcome:
        # HiGHS cannot be told to stop its branching after so many pivots.
        nodes = min(self.nodes, self.budget.pivots_left / tuning.PIVOTS_PER_NODE / len(mip.rows))
        return mip.minimize(
            self.objective, self.budget, nodes=int(nodes) or 1, start=start, options=_MIP_OPTIONS
        )

    def _switches_first(self, mip: Mip) -> Outcome:
        """Once the shift types are chosen, the rest nearly always rounds at little cost."""
        loose, chosen, switches = mip.copy(), mip.copy(), self.flows.switches
        loose.continuous = set(range(len(mip.low))).difference(switches)
        choice = self._branched(loose)
        if choice.relaxed is None or self.budget.spent:
            return choice
        for switch in switches:
            chosen.low[switch] = chosen.high[switch] = round(choice.relaxed[switch])
        outcome = replace(self._branched(chosen), bound=choice.bound)
        cut_short = sum(w * choice.relaxed[v] for v, w in self.objective.items()) > choice.bound + 1
        if outcome.optimal or (cut_short and outcome.values):
            return outcome
        whole = self._branched(mip, outcome.values)
        return replace(whole if whole.values else outcome, bound=max(whole.bound, choice.bound))

    def _joined(self, flow: Circulation, values: list[int]) -> list[int] | None:
        """A solution that costs no more, in which this circulation is one walk."""
        cost = total(self.objective, values)

        def whole(arcs: list[int]) -> list[int]:
            return [*values[: flow.first], *arcs, *values[flow.arcs.stop :]]

        def acceptable(arcs: list[int]) -> bool:
            self.budget.check()
            changed = whole(arcs)
            return total(self.objective, changed) <= cost and self.flows.mip.holds(changed)

        arcs, walks = spliced(flow.network, values[flow.arcs], acceptable)
        return whole(arcs) if len(walks) == 1 else None

    def _split(self, branch: _Branch, flow: Circulation, walks: list[Walk]) -> None:
        arcs, usable = flow.network.arcs, branch.usable(flow)
        if flow not in branch.arcs:
            self._push(branch, flow, usable)
            return
        mip = self._restricted(branch)
        mip.require(self.objective, high=branch.bound)
        centre = mip.relax({}, self.budget, _CENTRE_OPTIONS).relaxed
        usage = centre[flow.arcs] if centre else [0.0] * len(arcs)
        inside = _side_of_weakest_link(flow.network, usable, walks, usage)
        for side in (True, False):
            kept = [i for i in usable if inside[arcs[i].source] == inside[arcs[i].target] == side]
            self._push(branch, flow, kept)
        leaving = (i for i in usable if inside[arcs[i].source] > inside[arcs[i].target])
        crossing = Row({flow.first + index: 1 for index in leaving}, 1)
        self._branches.append(replace(branch, crossings=(*branch.crossings, crossing)))


def _side_of_weakest_link(
    network: Network, usable: Sequence[int], walks: list[Walk], usage: Sequence[float]
) -> list[bool]:
    """Grow the walks along the arcs that are easiest to use, until two groups are left."""
    arcs = network.arcs
    groups = Partition(network.nodes)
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
    return [groups.find(node) == root for node in range(network.nodes)]
