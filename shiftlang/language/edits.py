"""Rewrite one number of a statement, and leave the rest of its line as the user wrote it."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from fractions import Fraction

from shiftlang.diagnostics import Span
from shiftlang.language.resolve import values
from shiftlang.language.syntax.grammar import Mismatch, lex, parse_line
from shiftlang.language.syntax.tree import Node
from shiftlang.model.clock import HOUR, duration_text
from shiftlang.model.result import Edit
from shiftlang.model.rules import Bound
from shiftlang.model.words import counted, range_text


def with_bounds(span: Span, change: Callable[[Bound], Bound], unit: str) -> Edit | None:
    """The statement or table row with each bound changed. `unit` is "h" or empty."""
    texts = {}
    if (body := _body(span)) is None:
        return None
    for node in body.all("bound"):
        old = values.hours_bound(node) if unit else values.count_bound(node, decimals=True)
        place = node.span
        if days := body.find("DAY", "DAYS"):  # The unit of `rest at least 2 days`.
            place = Span(span.source, span.line, place.column, days.span.end_column)
        texts[place] = _spelt(change(old), unit, in_words=node.find("AT") is not None)
    return _edited(span, texts)


def with_length(span: Span, days: int) -> Edit | None:
    body = _body(span)
    lengths = body.all("length") if body else []
    return _edited(span, {each.span: counted(days, "day") for each in lengths})


def in_rule_set(span: Span) -> bool:
    """Whether the line came with `use`, so that it is not the user's to change."""
    return span.file.startswith("shiftlang/rulesets/")


def _body(span: Span) -> Node | None:
    """None for a row of a spreadsheet, or a line that is not the user's own."""
    if in_rule_set(span) or span.end_column is None or not span.text:
        return None
    on_line = lex(span.source, span.line)
    tokens = [token for token in on_line if span.column <= token.span.column < span.end_column]
    with suppress(Mismatch):
        return parse_line(tokens, "start").children[0]
    with suppress(Mismatch):
        return parse_line(tokens, "row")
    return None


def _edited(span: Span, texts: Mapping[Span, str]) -> Edit | None:
    line = span.line_text[: (span.end_column or 1) - 1]
    for place, text in reversed(list(texts.items())):
        line = line[: place.column - 1] + text + line[(place.end_column or 1) - 1 :]
    return Edit(span, line[span.column - 1 :]) if texts else None


def _spelt(bound: Bound, unit: str, *, in_words: bool) -> str:
    def amount(value: Fraction | None) -> str:
        if value is None:
            return ""
        return duration_text(int(value * HOUR)) if unit else f"{float(value):.12g}"

    low, high = amount(bound.low), amount(bound.high)
    if in_words and not (low and high):
        return f"at least {low}" if low else f"at most {high}"
    return range_text(low, high)
