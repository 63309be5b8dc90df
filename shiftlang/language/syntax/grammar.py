"""Lark, applied to one line at a time."""

import re
from collections.abc import Iterator, Sequence
from functools import cache

from lark import Token, Tree, UnexpectedCharacters, UnexpectedToken
from lark.parsers.lalr_interactive_parser import InteractiveParser

from shiftlang import limits
from shiftlang.diagnostics import Source, Span, input_error
from shiftlang.language.syntax import tables
from shiftlang.language.syntax.tree import Node, covering

RESERVED = frozenset(
    {"OFF", "WORK", "ANY", "NOT", "ON", "AT", "IN", "PER"}
    | {"WEIGHT", "PRIORITY", "FROM", "TYPES", "AUTO"}
)
# The kind of a token that the grammar does not know, and of the end of a line.
STRAY, END = "STRAY", "$END"
_PUNCTUATION = frozenset({"COMMA", "EQUAL", "STAR", "VBAR", "LPAR", "RPAR", "LBRACE", "RBRACE"})


class Mismatch(Exception):
    """The token at `index` cannot stand there. An index past the last is the end of the line."""

    def __init__(self, index: int, *, glued: bool = False) -> None:
        self.index = index
        self.glued = glued


@cache
def keywords() -> frozenset[str]:
    """The kinds of the tokens that are keywords: each is its spelling in upper case."""
    return frozenset(t.name for t in tables.parser().terminals if t.pattern.value == t.name.lower())


def lex(source: Source, number: int) -> Iterator[Node]:
    """The tokens of a line. After a stray character only its braces matter, for recovery."""
    text = source.lines[number - 1]

    def token(kind: str, start: int, length: int) -> Node:
        return Node(kind, Span(source, number, start + 1, start + 1 + length))

    try:
        for found in tables.tokens_of(text):
            yield token(found.type, found.start_pos or 0, len(found))
    except UnexpectedCharacters as error:
        at = error.pos_in_stream or 0
        yield token(STRAY, at, 1)
        if brace := re.compile("[^#{}]*([{}])").match(text, at + 1):
            yield token("LBRACE" if brace[1] == "{" else "RBRACE", brace.start(1), 1)


def parse_line(tokens: Sequence[Node], start: str) -> Node:
    """Raises Mismatch at the first token that does not fit."""
    parser, fed = _fed(tokens, start)
    try:
        tree = parser.feed_token(Token(END, ""))
    except UnexpectedToken:
        raise Mismatch(len(tokens)) from None
    return _node(tree, iter(fed), 0)


def expected_after(tokens: Sequence[Node], start: str) -> set[str]:
    """The kinds of token that can follow the beginning of a line."""
    return set(_fed(tokens, start)[0].accepts())  # type: ignore[no-untyped-call]


def _fed(
    tokens: Sequence[Node], start: str, keyword_at: int | None = None
) -> tuple[InteractiveParser, list[Node]]:
    """A parser that has read the tokens, and the tokens as it took them.

    A keyword is taken as a name where one may stand, so that new keywords change no old line. Only
    if that fails at once is it taken as the keyword: `starts` in `block N starts on Mon`.
    """
    parser = tables.parser().parse_interactive("", start)
    fed: list[Node] = []
    for index, token in enumerate(tokens):
        unreserved = token.kind in keywords() and token.kind not in RESERVED
        if unreserved and index != keyword_at and "NAME" in parser.choices():  # type: ignore[no-untyped-call]
            token = Node("NAME", token.span)
        if fed and _glued(fed[-1], token):
            raise Mismatch(index, glued=True)
        fed.append(token)
        try:
            parser.feed_token(Token(token.kind, ""))
        except UnexpectedToken:
            break
    else:
        return parser, fed
    mismatch = Mismatch(index)
    for at in (index, index - 1):
        if keyword_at is None and at >= 0 and fed[at] is not tokens[at]:
            try:
                return _fed(tokens, start, at)
            except Mismatch as other:
                mismatch = other if other.index > mismatch.index else mismatch
    raise mismatch


def _glued(left: Node, right: Node) -> bool:
    """Whether two words touch, as in `N-D` or `1..2..3`, where any reading would be a guess."""
    if left.span.end_column != right.span.column:
        return False
    kinds = {left.kind, right.kind}
    return not (kinds & {"STRING", STRAY} or kinds & _PUNCTUATION or kinds <= {"DASH", "TIME"})


def _node(tree: Tree[Token] | Token, tokens: Iterator[Node], days_deep: int) -> Node:
    if isinstance(tree, Token):
        return next(tokens)
    if days_deep > limits.NESTING:
        message = f"Brackets and `not` are nested deeper than the limit of {limits.NESTING}."
        raise input_error(message, next(tokens).span, "name the inner part with `group`")
    days_deep += tree.data == "day"
    children = tuple(_node(child, tokens, days_deep) for child in tree.children)
    span = children[0].span if len(children) == 1 else covering(children)
    return Node(str(tree.data), span, children)
