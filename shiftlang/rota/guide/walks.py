"""From a flow to closed walks, and from several walks to one."""

import itertools
from collections import Counter
from collections.abc import Callable, Iterator, Sequence

from shiftlang.rota.guide.network import Arc, Network

# A walk is its arcs in order.
Walk = list[int]
_LONGEST_CROSSING = 28
_MOST_TRIES = 20_000


def closed_walks(network: Network, flow: Sequence[int]) -> list[Walk]:
    """One Euler circuit for each connected part of the flow, longest first.

    Each node hands out its arcs in turn, by their shares, so that nights and free weekends are
    spread over the cycle rather than bunched.
    """
    arcs = network.arcs
    by_node: dict[int, list[tuple[float, int]]] = {}
    for index, arc in enumerate(arcs):
        for turn in range(flow[index]):
            by_node.setdefault(arc.source, []).append(((turn + 0.5) / flow[index], index))
    turns = {node: [i for _, i in sorted(due, reverse=True)] for node, due in by_node.items()}
    walks = []
    for start in turns:
        walk: Walk = []
        path: Walk = []
        node = start
        while turns[node] or path:
            if turns[node]:
                path.append(turns[node].pop())
                node = arcs[path[-1]].target
            else:
                walk.append(path.pop())
                node = arcs[walk[-1]].source
        if walk:
            walks.append(walk[::-1])
    return sorted(walks, key=len, reverse=True)


def arcs_along(network: Network, walk: Walk) -> list[Arc]:
    """The walk's arcs from the first day of the cycle."""
    arcs = [network.arcs[index] for index in walk]
    if network.origin is None:
        start = next(i for i, arc in enumerate(arcs) if arc.phase == 0)
    else:
        start = next(i for i, arc in enumerate(arcs) if arc.day == network.origin) - network.origin
    return [arcs[(start + day) % len(arcs)] for day in range(len(arcs))]


def spliced(
    network: Network, values: list[int], acceptable: Callable[[list[int]], bool]
) -> tuple[list[int], list[Walk]]:
    """Join the flow's walks, as far as that goes, without changing any day's staffing."""
    walks = closed_walks(network, values)
    while len(walks) > 1:
        tries = itertools.islice(_crossings(network, walks), _MOST_TRIES)
        seen = set()
        for change in filter(None, tries):
            key = frozenset(change.items())
            if key in seen:
                continue
            seen.add(key)
            changed = list(values)
            for index, amount in change.items():
                changed[index] += amount
            if acceptable(changed) and len(fewer := closed_walks(network, changed)) < len(walks):
                values, walks = changed, fewer
                break
        else:
            break
    return values, walks


def _crossings(network: Network, walks: list[Walk]) -> Iterator[Counter[int] | None]:
    """On a day of the same phase, each of two walks takes over the other's next days."""
    arcs = network.arcs
    for short, long in itertools.combinations(reversed(walks), 2):
        places: dict[int, list[int]] = {}
        for place, index in enumerate(long):
            places.setdefault(arcs[index].phase, []).append(place)
        for here, index in enumerate(short):
            for there in places.get(arcs[index].phase, []):
                change: Counter[int] = Counter()
                fits = _take_over(network, arcs[index].source, long, there, change)
                source = arcs[long[there]].source
                yield change if fits and _take_over(network, source, short, here, change) else None


def _take_over(network: Network, node: int, walk: Walk, place: int, change: Counter[int]) -> bool:
    """Follow the walk's days from another node until both paths meet."""
    for step in range(min(len(walk), _LONGEST_CROSSING)):
        old = walk[(place + step) % len(walk)]
        arc = network.arcs[old]
        new = network.shared_arcs.get((node, arc.kind))
        if new is None or arc.day is not None:
            return False
        change[old] -= 1
        change[new] += 1
        node = network.arcs[new].target
        if node == arc.target:
            return True
    return False
