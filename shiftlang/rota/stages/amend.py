"""Add choices to a spec file, and leave every other byte of it as it is."""

import codecs
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from shiftlang.diagnostics import Span, input_error
from shiftlang.files import codec_of, decode, read_bytes, write_atomically
from shiftlang.language.load import load
from shiftlang.language.resolve.gather import Gathered, Reader
from shiftlang.model.spec import Spec
from shiftlang.rota.stages.choices import Choice

_LINE_END = re.compile("(\r{0,2}\n|\r)")
_END_OF_FILE = "\x1a"
# These read a byte-order mark as a character, and so write the same one back.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)


@dataclass(frozen=True)
class SpecFile:
    """A spec file as it was when it was read. A `reader` fetches the files that it uses."""

    path: Path
    data: bytes
    encoding: str | None
    reader: Reader | None = None

    @staticmethod
    def read(path: Path, encoding: str | None) -> "SpecFile":
        return SpecFile(path, read_bytes(path), encoding)

    def spec(self, choices: Sequence[Choice] = ()) -> Spec:
        """The spec as it would be with these choices added."""
        data = self.with_choices(choices) if choices else self.data
        spec = load(
            self.path,
            encoding=self.encoding,
            read=lambda path: data if path == self.path else (self.reader or read_bytes)(path),
        )
        spec.require_crews()
        return spec

    def replaced_by(self, choice: Choice) -> list[Span]:
        """The statements that would clash with the choice's lines. They may be in other files."""
        if not choice.replaces:
            return []
        # A statement outside the staff stays, since the one inside overrides it.
        return [e.span for e in self._gathered.of_kind(*choice.replaces) if e.staff == choice.staff]

    def add(self, choices: Sequence[Choice]) -> None:
        if read_bytes(self.path) != self.data:
            raise input_error(f"{self.path} has changed since it was read.")
        write_atomically(self.path, self.with_choices(choices))

    @cached_property
    def _gathered(self) -> Gathered:
        return Gathered(
            decode(self.data, str(self.path), self.encoding), self.encoding, self.reader
        )

    def _line_of(self, span: Span, message: str) -> int:
        """The number from 0 of a line that has to change, which must be in this file."""
        if span.file != str(self.path):
            raise input_error(message, span, f"move it to {self.path} first")
        return span.line - 1

    def _end_of_block(self, staff: str) -> tuple[int, str]:
        """The line from 0 of the `}` that closes a staff, and the indent of the staff's lines."""
        blocks = (entry.statement for entry in self._gathered.of_kind("staff"))
        block = next(each for each in blocks if each.body.get("NAME").text == staff)
        assert block.end is not None
        at = self._line_of(block.end.span, f"The staff {staff} stands in another file.")
        first = block.inner[0].line.span
        return at, first.line_text[: first.column - 1]

    def with_choices(self, choices: Sequence[Choice]) -> bytes:
        """Lines go at the end of their staff's block or of the file. One replaced is a comment."""
        marked = (codec for mark, codec in _MARKS if self.data.startswith(mark))
        codec = next(marked, None) or codec_of(self.data, self.encoding)
        text = self.data.decode(codec)
        body = text.removesuffix(_END_OF_FILE)
        start = len(body) - len(body.lstrip("\ufeff"))
        # Lines and their ends take turns.
        parts = _LINE_END.split(body[start:])
        line_end = parts[1] if len(parts) > 1 else "\n"
        for span in (span for choice in choices for span in self.replaced_by(choice)):
            at = 2 * self._line_of(span, "This choice replaces a line of another file.")
            parts[at] = re.sub(r"^\s*", r"\g<0># ", parts[at], count=1)
        if parts[-1] and not all(choice.staff for choice in choices):
            parts.append(line_end)
        for choice in reversed(choices):
            if choice.staff:
                at, indent = self._end_of_block(choice.staff)
                added = "".join(indent + line + line_end for line in choice.lines)
                parts[2 * at] = added + parts[2 * at]
        parts += [
            line + line_end for choice in choices if not choice.staff for line in choice.lines
        ]
        try:
            return "".join([body[:start], *parts, text[len(body) :]]).encode(codec)
        except UnicodeEncodeError:
            message = f"The encoding of {self.path}, {codec}, cannot hold the names of this choice."
            raise input_error(message, hint="save the file as UTF-8") from None
