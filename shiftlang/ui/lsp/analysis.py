"""What an editor may ask about a spec, in our own terms."""

import os
import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from shiftlang.diagnostics import Diagnostic, InputError, Source, Span
from shiftlang.files import decode, fold, read_ordinary
from shiftlang.language.resolve.builtin import BUILTIN_GROUPS
from shiftlang.language.resolve.gather import Gathered
from shiftlang.language.resolve.resolve import resolve
from shiftlang.language.rulesets import catalog
from shiftlang.language.syntax.grammar import Mismatch, expected_after, keywords, lex
from shiftlang.language.syntax.layout import spelling
from shiftlang.language.syntax.phrases import CLAUSES, STATEMENTS
from shiftlang.language.syntax.tree import Node
from shiftlang.model.clock import WEEKDAYS

_DAYS = ("shift", "group", "template")
_DECLARING = (*_DAYS, "leave")
# A spec has one of these, and a file with none is only a part of a spec.
_HEADS = ("crews", "staff", "template")
_BEFORE_A_STATEMENT = (None, "PREFER", "LBRACE", "MAXIMIZE", "MAXIMISE", "MINIMIZE", "MINIMISE")
_TEXT_OR_COMMENT = re.compile(r'"[^"]*"|#.*')
_NEIGHBOURS = 50


@dataclass(frozen=True)
class Suggestion:
    word: str
    is_name: bool
    detail: str | None = None


class Analysis:
    """One file, seen within the spec that includes it where it is only a part of one."""

    def __init__(self, path: Path, buffers: Mapping[Path, str]) -> None:
        """Raises InputError where the file cannot be read at all."""
        self._buffers = buffers
        self.gathered = own = self._gather(path)
        self.source = own.source
        self._is_part = not own.of_kind(*_HEADS)
        may_be_part = self._is_part or not own.of_kind("shift", "template")
        if may_be_part and (whole := self._includer(path)):
            self.gathered, self._is_part = whole, False

    def diagnostics(self) -> tuple[Diagnostic, ...]:
        try:
            if self._is_part and not self.gathered.of_kind("shift"):
                # Rules alone, with no spec in sight: only their spelling can be judged.
                self.gathered.problems.raise_any()
            else:
                resolve(self.gathered)
        except InputError as error:
            return error.diagnostics
        return ()

    def definition(self, line: int, column: int) -> Span | None:
        token, before = self._token_at(line, column)
        if token is None:
            return None
        with suppress(InputError):
            if before == "USE" and token.kind == "NAME":
                return Span(catalog.rule_set(token.text), 1, 1, 1)
            if before in ("USE", "FROM") and token.kind == "STRING":
                path = self.gathered.path_in(token)
                exists = path in self._buffers or os.path.isfile(path)
                return Span(Source(str(path)), 1, 1, 1) if exists else None
        lines = self._declaration_of(token)
        return lines[0].get("NAME").span if lines else None

    def hover(self, line: int, column: int) -> tuple[str, Span] | None:
        """Markdown, and the word that it is about."""
        token, before = self._token_at(line, column)
        if token is None:
            return None
        word = fold(token.text)
        if before == "USE" and word in catalog.names():
            return _code(catalog.rule_set(word).text), token.span
        if lines := self._declaration_of(token):
            return _code("\n".join(spelling(each).removesuffix(" {") for each in lines)), token.span
        if word in BUILTIN_GROUPS:
            return f"A built-in group. {BUILTIN_GROUPS[word].meaning}", token.span
        usages = STATEMENTS if before in _BEFORE_A_STATEMENT else CLAUSES
        if usage := usages.get(word.replace("imise", "imize")):
            return f"{usage.meaning}\n\n{_code(usage.example)}", token.span
        return None

    def suggestions(self, line: int, column: int) -> list[Suggestion]:
        """What the grammar allows in place of the word that is being typed."""
        typed = Span(self.source, line, 1, column).text
        tokens = list(lex(Source("", typed), 1))
        end = (tokens[-1].span.end_column or 1) - 1 if tokens else 0
        if "#" in typed[end:]:
            return []
        if tokens and end == len(typed) and tokens[-1].text[0].isalpha():
            tokens.pop()
        in_table = self._in_table(line, column)
        while brace := next((token for token in tokens if token.kind == "LBRACE"), None):
            tokens = tokens[tokens.index(brace) + 1 :]
        usages = CLAUSES if tokens and tokens[-1].kind not in _BEFORE_A_STATEMENT else STATEMENTS
        expected: set[str] = set()
        for start in ("header", "row") if in_table else ("start",):
            with suppress(Mismatch):
                expected |= expected_after(tokens, start)
        found = [
            Suggestion(word, False, usages[word].meaning if word in usages else None)
            for word in sorted(kind.lower() for kind in expected & keywords())
            if not word.endswith("imise")
        ]
        if "WEEKDAYS" in expected:
            found += [Suggestion(day, False) for day in WEEKDAYS]
        if "WORK" in expected:
            found += self._day_names()
        elif "NAME" in expected and tokens[-1].kind == "USE":
            found += [Suggestion(name, True, catalog.summary(name)) for name in catalog.names()]
        elif "NAME" in expected and any(token.kind == "FROM" for token in tokens):
            staffs = self._declarations("staff")
            found += [Suggestion(body.get("NAME").text, True) for body in staffs]
        return found

    def _day_names(self) -> list[Suggestion]:
        names = {key: Suggestion(key, True, each.meaning) for key, each in BUILTIN_GROUPS.items()}
        for body in reversed(self._declarations(*_DAYS)):
            name = body.get("NAME").text
            names[fold(name)] = Suggestion(name, True, spelling(body))
        return list(names.values())

    def _declarations(self, *kinds: str) -> list[Node]:
        """The user's own, with a shift's usual times before those for some weekdays."""
        bodies = (entry.body for entry in self.gathered.of_kind(*kinds) if not entry.shipped_by)
        return sorted(bodies, key=lambda body: body.find("on") is not None)

    def _in_table(self, line: int, column: int) -> bool:
        """Whether the last brace before a place opens a table of demand."""
        lines = [*self.source.lines[: line - 1], Span(self.source, line, 1, column).text]
        code = "\n".join(_TEXT_OR_COMMENT.sub("", text) for text in lines)
        before, brace, after = code.rpartition("{")
        opening = re.split("[{}\n]", before.rstrip())[-1]
        return bool(brace) and "}" not in after and "demand" in fold(opening).split()[:2]

    def _token_at(self, line: int, column: int) -> tuple[Node | None, str | None]:
        """The word or text at a place, and the kind of the token before it."""
        tokens = list(lex(self.source, line)) if line <= len(self.source.lines) else []
        for index, token in enumerate(tokens):
            is_word = token.kind == "STRING" or token.text[0].isalpha()
            if is_word and token.span.column <= column <= (token.span.end_column or 0):
                return token, tokens[index - 1].kind if index else None
        return None, None

    def _declaration_of(self, token: Node) -> list[Node]:
        """The lines that declare a name. None do where the word is a keyword or a crew here."""
        kinds: tuple[str, ...] = _DECLARING
        statements = (each for entry in self.gathered.entries for each in entry.statement.walk())
        for statement in statements:
            for node in statement.nodes:
                if node.span.line != token.span.line:
                    continue
                for same in (each for each in node.tokens() if each.span == token.span):
                    body, staffs = statement.body, statement.body.find("from_staffs")
                    if same.kind != "NAME" or body.kind == "crews":
                        return []
                    if body.kind == "staff" or (staffs and same in staffs.children):
                        kinds = ("staff",)
        name = fold(token.text)
        return [body for body in self._declarations(*kinds) if fold(body.get("NAME").text) == name]

    def _gather(self, path: Path) -> Gathered:
        return Gathered(decode(self._read(path), str(path)), None, self._read)

    def _read(self, path: Path) -> bytes:
        if path in self._buffers:
            return self._buffers[path].encode(errors="replace")
        return read_ordinary(path)

    def _includer(self, path: Path) -> Gathered | None:
        """A whole spec that includes the file: an open one, or one in its folder or that above."""
        nearby = [found for folder in path.parents[:2] for found in sorted(folder.glob("*.shift"))]
        for other in list(dict.fromkeys([*self._buffers, *nearby]))[:_NEIGHBOURS]:
            with suppress(InputError):
                if other != path and "use" in fold(decode(self._read(other), str(other)).text):
                    gathered = self._gather(other)
                    if str(path) in gathered.problems.files and gathered.of_kind(*_HEADS, "shift"):
                        return gathered
        return None


def _code(text: str) -> str:
    return f"```shift\n{text.rstrip()}\n```"
