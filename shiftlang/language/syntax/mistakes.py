"""Say in plain words why a line does not parse, and what to write instead."""

import unicodedata
from collections.abc import Iterator, Sequence

from shiftlang.diagnostics import Diagnostic, InputError, Source, Span
from shiftlang.language.syntax.grammar import (
    END,
    RESERVED,
    STRAY,
    Mismatch,
    expected_after,
    keywords,
    lex,
    parse_line,
)
from shiftlang.language.syntax.notations import NUMBER_WORDS
from shiftlang.language.syntax.phrases import (
    CLAUSES,
    STATEMENTS,
    closest,
    listed,
    quoted,
    statement_word,
)
from shiftlang.language.syntax.respell import respellings
from shiftlang.language.syntax.tree import Node, covering
from shiftlang.model.clock import WEEKDAYS
from shiftlang.model.measures import MEASURES

_LONGEST_RESPELT_LINE = 200
_MEASURE_WORDS = " ".join(kind.split()[0].upper() for kind in MEASURES)
# A phrase is used where its first kinds are all expected, and then stands for the others too.
_EXPECTATIONS = (
    ("a measure such as `weekends off`", "WEEKENDS", _MEASURE_WORDS),
    ("a shift", "WORK", "NAME DASH OFF ANY NOT LPAR STAR"),
    ("a bound such as `2..4`", "RANGE", "NUMBER DURATION AT"),
    ("a window such as `per week`", "PER IN", "ON"),
    ("`days` or `weeks`", "DAYS", "DAY WEEK WEEKS"),
    ("a number", "NUMBER", ""),
    ("a duration such as `20s` or `3min`", "SECONDS", "DURATION"),
    ("a duration such as `7h30`", "DURATION", ""),
    ("a share such as `20%`", "PERCENT", ""),
    ("a name", "NAME", ""),
    ("text in double quotes", "STRING", ""),
    ("a time such as `06:00`", "TIME", "TIME_RANGE"),
    ("a weekday", "WEEKDAYS", ""),
    ("`-`", "DASH", ""),
    ("`,`", "COMMA", ""),
    ("`=`", "EQUAL", ""),
    ("`|`", "VBAR", ""),
    ("`)`", "RPAR", ""),
    ("`{`", "LBRACE", ""),
)  # fmt: skip
_TABLE_HINTS = {
    "header": "a table begins with its weekdays, such as `Mon..Fri  Sat  Sun`",
    "row": "a row is a shift or a time of day, then a value for each column",
    "table_end": "only a weight and a priority may follow `}`",
    "block_end": "begin a new line after `}`",
}


def parses(tokens: Sequence[Node], start: str) -> bool:
    try:
        parse_line(tokens, start)
    except (Mismatch, InputError):
        return False
    return True


def explain(tokens: Sequence[Node], start: str, mismatch: Mismatch) -> Diagnostic:
    expected = expected_after(tokens[: mismatch.index], start)
    message, span, hint = _describe(tokens, start, mismatch, expected)
    if hint is None:
        better = _respelt(tokens, start, mismatch.index, expected)
        hint = f"did you mean `{better}`?" if better else _usage(tokens, start)
    return Diagnostic(message, span, hint)


def _describe(
    tokens: Sequence[Node], start: str, mismatch: Mismatch, expected: set[str]
) -> tuple[str, Span, str | None]:
    """The message and its place, with a hint where no respelling could give a better one."""
    index = mismatch.index
    at_start = start == "start" and all(token.kind == "PREFER" for token in tokens[:index])
    wanted = "a rule" if at_start else _expectation(expected)
    if index == len(tokens):
        return f"Expected {wanted} after {quoted(tokens[-1].text)}.", tokens[-1].span, None
    token = tokens[index]
    found = quoted(token.text)
    if token.kind == STRAY:
        return _stray(token, tokens)
    if mismatch.glued:
        return _glued(tokens, index, expected)
    if "TIME" in expected and "WORK" not in expected and token.kind == "NUMBER":
        return f"Expected a time such as `06:00`, but found {found}.", token.span, None
    if token.kind == "RBRACE":
        return "This `}` closes nothing.", token.span, "remove it, or add the `{` that it closes"
    if "NAME" in expected and "WORK" not in expected and token.kind in {*RESERVED, "WEEKDAYS"}:
        return f"{found} is a reserved word, so it cannot be a name.", token.span, "choose another"
    if at_start and not index:
        return f"No statement begins with {found}.", token.span, None
    hint = None
    if tokens[0].kind.startswith(("MAXIMI", "MINIMI")) and END in expected:
        hint = "an objective takes only a weight and a priority; to aim at a bound, use `prefer`"
    elif token.kind == "SECONDS" and "DURATION" in expected:
        hint = "only `calls` takes seconds; write minutes or hours, such as `30min`"
    elif token.kind == "COMMA" and tokens[0].kind in ("FORBID", "AVOID") and len(tokens) > 4:
        hint = "write each pattern on a line of its own, with spaces between its days"
    return f"Expected {wanted}, but found {found}.", token.span, hint


def _stray(token: Node, tokens: Sequence[Node]) -> tuple[str, Span, str | None]:
    character = token.text
    if character in '"“”„‟«»':
        return "This text has no closing quote.", token.span, 'end it with `"` on the same line'
    if token.span.line_text.startswith("..", token.span.column - 1):
        return "A range is written with no space around `..`.", token.span, None
    shown = f"`{character}`"
    if not character.isascii() or not character.isprintable():
        shown = f"U+{ord(character):04X} {unicodedata.name(character, '')}".rstrip()
    is_comment = token is tokens[0] and character in "/;%"
    hint = "a comment begins with `#`" if is_comment else None
    if character == ";" and "{" in token.span.line_text[: token.span.column]:
        hint = "put each statement on a line of its own"
    return f"The character {shown} has no meaning here.", token.span, hint


def _glued(tokens: Sequence[Node], index: int, expected: set[str]) -> tuple[str, Span, str | None]:
    first, last = index - 1, index
    while last + 1 < len(tokens) and tokens[last].span.end_column == tokens[last + 1].span.column:
        last += 1
    word = tokens[first : last + 1]
    span, kinds, hint = covering(word), [token.kind for token in word], None
    if tokens[0].kind in ("PATTERN", "FIX", "NUMBER") or tokens[0].text.lower() in NUMBER_WORDS:
        pass  # A rotation in another notation, which a respelling translates whole.
    elif kinds == ["DASH", "NUMBER"]:
        hint = "numbers are never negative, and a day off needs a space after its `-`"
    elif kinds == ["NAME", "DASH", "NAME"] and "WORK" in expected:
        before, after = word[0].text, word[2].text
        hint = f"write `{before} {after}`, or `{before} - {after}` for a day off between them"
    elif kinds[:2] == ["NAME", "DASH"] and STRAY not in kinds:
        hint = "a name holds only letters, digits and `_`, and a day off stands apart"
    return f"Cannot read {quoted(span.text)}.", span, hint


def _expectation(expected: set[str]) -> str:
    left = expected - {"WEIGHT", "PRIORITY", "IF"}
    phrases = []
    for phrase, needed, covered in _EXPECTATIONS:
        if left >= set(needed.split()):
            phrases.append(phrase)
            left -= {*needed.split(), *covered.split()}
    phrases += [f"`{kind.lower()}`" for kind in sorted(left & keywords())]
    return listed([*phrases, *(["the end of the line"] if END in left else [])], "or")


def _respelt(tokens: Sequence[Node], start: str, index: int, expected: set[str]) -> str | None:
    """A line that is close to this one and parses."""
    first = tokens[0].span
    if len(first.line_text) > _LONGEST_RESPELT_LINE:
        return None
    line = covering(tokens).text
    if any(token.kind == STRAY for token in tokens):
        line = first.line_text[first.column - 1 :].split("#")[0]

    def guesses() -> Iterator[str]:
        yield from respellings(line)
        # A misspelt keyword may also have passed for a name, just before the mismatch.
        for at in (index, index - 1):
            if 0 <= at < len(tokens):
                kinds = expected if at == index else expected_after(tokens[:at], start)
                for swapped in _swapped(line, tokens[at], first.column, kinds):
                    yield swapped
                    yield from respellings(swapped)

    for guess in guesses():
        if parses(list(lex(Source("", guess), 1)), start):
            return " ".join(guess.split())
    return None


def _swapped(line: str, token: Node, first_column: int, expected: set[str]) -> Iterator[str]:
    words = [kind.lower() for kind in sorted(expected & keywords()) if not kind.endswith("ISE")]
    if "WEEKDAYS" in expected:
        words += WEEKDAYS
    if "AT" in expected:
        words += ["at least", "at most"]
    if word := closest(token.text, words) or closest(token.text[:3], set(words) & set(WEEKDAYS)):
        at = token.span.column - first_column
        yield line[:at] + word + line[at + len(token.text) :]


def _usage(tokens: Sequence[Node], start: str) -> str:
    if start in _TABLE_HINTS:
        return _TABLE_HINTS[start]
    first = tokens[1] if tokens[0].kind == "PREFER" and len(tokens) > 1 else tokens[0]
    if word := statement_word(first.text):
        examples = (CLAUSES[key].example for t in tokens if (key := t.kind.lower()) in CLAUSES)
        fitting = (example for example in examples if example.startswith(f"{word} "))
        return f"write it like `{next(fitting, STATEMENTS[word].example)}`"
    return "a line begins with a word such as `shift`, `demand`, `block`, `forbid` or `rest`"
