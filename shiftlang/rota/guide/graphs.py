"""Graph algorithms on nodes that count from 0."""

from collections.abc import Sequence


def strong_components(successors: Sequence[Sequence[int]]) -> list[int]:
    """Each node's component, by Tarjan's method without recursion."""
    count = len(successors)
    order, low, component = [0] * count, [0] * count, [-1] * count
    waiting: list[int] = []
    visited = components = 0
    for root in range(count):
        if order[root]:
            continue
        visited += 1
        order[root] = low[root] = visited
        waiting.append(root)
        path = [(root, iter(successors[root]))]
        while path:
            node, rest = path[-1]
            for target in rest:
                if not order[target]:
                    visited += 1
                    order[target] = low[target] = visited
                    waiting.append(target)
                    path.append((target, iter(successors[target])))
                    break
                if component[target] < 0 and order[target] < low[node]:
                    low[node] = order[target]
            else:
                path.pop()
                if path and low[node] < low[path[-1][0]]:
                    low[path[-1][0]] = low[node]
                if low[node] == order[node]:
                    while component[node] < 0:
                        component[waiting.pop()] = components
                    components += 1
    return component


class Partition:
    """Disjoint sets of nodes that can be joined."""

    def __init__(self, count: int) -> None:
        self._parent = list(range(count))

    def find(self, node: int) -> int:
        parent = self._parent
        while parent[node] != node:
            parent[node] = parent[parent[node]]
            node = parent[node]
        return node

    def join(self, kept: int, other: int) -> None:
        self._parent[self.find(other)] = self.find(kept)
