"""Add choices to a spec file, and leave every other byte of it as it is."""

import codecs
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from shiftlang.diagnostics import Span, input_error
from shiftlang.files import codec_of, decode, read_bytes, write_atomically
from shiftlang.language.load import load
from shiftlang.language.resolve.gather import Gathered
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
    """A spec file as it was when it was read."""

    path: Path
    data: bytes
    encoding: str | None

    @staticmethod
    def read(path: Path, encoding: str | None) -> "SpecFile":
        return SpecFile(path, read_bytes(path), encoding)

    def spec(self, choices: Sequence[Choice] = ()) -> Spec:
        """The spec as it would be with these choices added."""
        data = self._with(choices) if choices else self.data
        return load(
            self.path,
            encoding=self.encoding,
            read=lambda path: data if path == self.path else read_bytes(path),
        )

    def replaced_by(self, choice: Choice) -> list[Span]:
        """The statements that would clash with the choice's lines. They may be in other files."""
        if not choice.replaces:
            return []
        gathered = Gathered(decode(self.data, str(self.path), self.encoding), self.encoding, None)
        return [entry.span for entry in gathered.of_kind(*choice.replaces)]

    def add(self, choices: Sequence[Choice]) -> None:
        if read_bytes(self.path) != self.data:
            raise input_error(f"{self.path} has changed since it was read.")
        write_atomically(self.path, self._with(choices))

    def _with(self, choices: Sequence[Choice]) -> bytes:
        """A line that a choice replaces stays as a comment."""
        marked = (codec for mark, codec in _MARKS if self.data.startswith(mark))
        codec = next(marked, None) or codec_of(self.data, self.encoding)
        text = self.data.decode(codec)
        body = text.removesuffix(_END_OF_FILE)
        start = len(body) - len(body.lstrip("\ufeff"))
        # Lines and their ends take turns.
        parts = _LINE_END.split(body[start:])
        line_end = parts[1] if len(parts) > 1 else "\n"
        for span in (span for choice in choices for span in self.replaced_by(choice)):
            if span.file != str(self.path):
                message = "This choice replaces a line of another file."
                raise input_error(message, span, f"move the line to {self.path} first")
            parts[2 * (span.line - 1)] = f"# {parts[2 * (span.line - 1)]}"
        if parts[-1]:
            parts.append(line_end)
        parts += [line + line_end for choice in choices for line in choice.lines]
        try:
            return "".join([body[:start], *parts, text[len(body) :]]).encode(codec)
        except UnicodeEncodeError:
            message = f"The encoding of {self.path}, {codec}, cannot hold the names of this choice."
            raise input_error(message, hint="save the file as UTF-8") from None
