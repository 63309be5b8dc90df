"""The text in the page's editor: its spec, and where in it any span belongs."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from shiftlang.diagnostics import Diagnostic, InputError, Source, Span, input_error
from shiftlang.files import check_size, source_of
from shiftlang.language.resolve.gather import Gathered
from shiftlang.language.resolve.resolve import resolve
from shiftlang.model.result import Edit
from shiftlang.model.spec import Spec
from shiftlang.rota.stages.amend import SpecFile
from shiftlang.rota.stages.choices import Choice
from shiftlang.ui.live.folder import Folder


@dataclass(frozen=True)
class Draft:
    """It has either a spec or `errors`. `brought_in_by` has the line that names each file."""

    folder: Folder
    source: Source
    resolved: Spec | None = None
    errors: tuple[Diagnostic, ...] = ()
    brought_in_by: Mapping[str, Span] = field(default_factory=dict)

    @staticmethod
    def of(folder: Folder, text: str) -> "Draft":
        source, brought_in_by = Source(str(folder.spec)), {}
        try:
            check_size(len(text), folder.spec.name)
            source = source_of(text, source.name)
            gathered = Gathered(source, folder.encoding, folder.read)
            brought_in_by = gathered.brought_in_by
            return Draft(folder, source, resolve(gathered), (), brought_in_by)
        except InputError as error:
            return Draft(folder, source, None, error.diagnostics, brought_in_by)

    @property
    def spec(self) -> Spec:
        if self.resolved is None:
            raise input_error("The rules have an error, which must be put right first.")
        self.resolved.require_crews()
        return self.resolved

    def own(self, span: Span | None) -> Span | None:
        """The span itself if it is in this text, or else the line here that leads to its file."""
        for _ in range(len(self.brought_in_by) + 1):
            if span is None or span.file == self.source.name:
                return span
            span = self.brought_in_by.get(span.file)
        return None

    def place(self, span: Span) -> str:
        """Such as "Line 4", or "eu.shift, line 7"."""
        if span.file == self.source.name:
            return f"Line {span.line}"
        name = Path(span.file).name
        return f"{name}, line {span.line}" if span.source.text else name

    def edited(self, edit: Edit | None) -> str | None:
        """The text after an edit, or None if that is not in this text. An emptied line goes."""
        if edit is None or edit.span.file != self.source.name:
            return None
        span, line = edit.span, edit.span.line_text
        start = span.column - 1
        new = line[:start] + edit.text + line[start + len(span.text) :]
        lines = list(self.source.lines)
        lines[span.line - 1 : span.line] = [new] if new.strip() else []
        return "\n".join(lines)

    def chosen(self, choice: Choice) -> str:
        """The text with a stage's choice in it."""
        # The mark says that the text is UTF-8, whatever the encoding of the files that it names.
        data = self.source.text.encode("utf-8-sig")
        file = SpecFile(self.folder.spec, data, self.folder.encoding, self.folder.read)
        return file.with_choices([choice]).decode("utf-8-sig")
