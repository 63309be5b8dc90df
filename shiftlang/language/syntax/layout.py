"""The one spelling of each token, and the spaces between tokens."""

import re
from collections.abc import Sequence
from itertools import pairwise

from shiftlang.files import fold
from shiftlang.language.syntax.tree import Node
from shiftlang.model.clock import WEEKDAYS

_ENDS_WORD = frozenset({"COMMA", "RPAR", "STAR"})
_BEGINS_WORD = frozenset({"LPAR", "STAR"})


def spelling(node: Node) -> str:
    """A node as the formatter writes it."""
    if not node.children:
        return _token(node)
    if node.kind == "period":
        return "".join(map(_token, node.children))
    return spaced(node.children)


def spaced(nodes: Sequence[Node]) -> str:
    parts = list(map(spelling, nodes[:1]))
    for before, child in pairwise(nodes):
        tight = child.kind in _ENDS_WORD or before.kind in _BEGINS_WORD
        parts.append(("" if tight else " ") + spelling(child))
    return "".join(parts)


def string_value(token: Node) -> str:
    return re.sub(r'\\(["\\])', r"\1", token.text[1:-1])


def string_literal(text: str) -> str:
    """A backslash is doubled only where it would otherwise be read as an escape."""
    return '"' + re.sub(r'"|\\(?=["\\]|$)', r"\\\g<0>", text) + '"'


def weekday_number(word: str) -> int:
    return [fold(name[:2]) for name in WEEKDAYS].index(fold(word[:2]))


def _token(token: Node) -> str:
    text = token.text
    match token.kind:
        case "NAME":
            return text
        case "STRING":
            return string_literal(string_value(token))
        case "PERCENT":
            return "".join(text.split())
        case "DASH":
            return "-"
        case "WEEKDAYS":
            return "..".join(WEEKDAYS[weekday_number(word)] for word in text.split(".."))
        case "TIME" | "TIME_RANGE":
            return "..".join(time.zfill(5) for time in text.split(".."))
        case "RANGE" | "DURATION" | "SECONDS":
            return re.sub("m.n", "min", text.replace("İ", "i").casefold())
    return token.kind.lower() if text.isalpha() else text
