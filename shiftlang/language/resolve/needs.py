"""Bring demand from lines, tables and spreadsheets into one form."""

from collections.abc import Iterator
from dataclasses import dataclass

from shiftlang.diagnostics import InputError, Span
from shiftlang.files import fold
from shiftlang.language.resolve import values
from shiftlang.language.resolve.gather import Entry, Gathered, placed
from shiftlang.language.resolve.names import Names
from shiftlang.language.resolve.problems import Consequence, clash
from shiftlang.language.syntax.layout import spelling
from shiftlang.language.syntax.tree import Node
from shiftlang.model.clock import WEEKDAYS
from shiftlang.model.rules import OFF, Bound, DaySet, Preference
from shiftlang.model.words import counted

DEMAND_KINDS = ("demand", "table", "demand_file")
Bounds = tuple[Bound | None, ...]


@dataclass(frozen=True)
class Need:
    """One line or row of demand, on either a `day` or a `period` (its start and end)."""

    entry: Entry
    span: Span
    label: str
    day: DaySet | None
    period: tuple[int, int] | None
    bounds: Bounds
    soft: Preference | None
    staffs: frozenset[str] = frozenset()

    @property
    def replaces(self) -> bool:
        return self.entry.body.find("on") is not None


@dataclass(frozen=True)
class NeedReader:
    gathered: Gathered
    names: Names
    in_design: bool

    @property
    def _in_calls(self) -> bool:
        """Whether periods hold calls, of which a forecast may have fractions."""
        return bool(self.gathered.of_kind("calls")) or self.gathered.problems.damaged("calls")

    def _bound(self, node: Node, holder: Node) -> Bound:
        return values.count_bound(node, decimals=bool(holder.find("period")) and self._in_calls)

    def needs(self, entry: Entry, soft: Preference | None) -> Iterator[Need]:
        if entry.body.kind == "table":
            yield from self._table(entry, soft)
        elif entry.body.kind == "demand_file":
            yield from self._file(entry, soft)
        else:
            bound = self._bound(entry.body.get("bound"), entry.body)
            days = values.on(entry.body) or values.ALL_WEEK
            bounds = tuple(bound if day in days else None for day in range(7))
            yield self._need(entry, entry.body, entry.span, bounds, soft)

    def _need(
        self, entry: Entry, holder: Node, span: Span, bounds: Bounds, soft: Preference | None
    ) -> Need:
        subject = holder.get("day", "period")
        day = self.names.day(subject, entry) if subject.kind == "day" else None
        period = values.period(subject) if subject.kind == "period" else None
        return Need(entry, span, spelling(subject), day, period, bounds, soft)

    def _table(self, entry: Entry, soft: Preference | None) -> Iterator[Need]:
        table, problems = entry.statement.table, self.gathered.problems
        if table is None or table.header is None:
            raise Consequence
        if not table.whole:
            problems.damage("demand")
        columns = _columns(table.header)
        for row in table.rows:
            with problems.guard("demand"):
                cells = [self._bound(cell, row) for cell in _cells(row, table.header)]
                bounds = tuple(None if column is None else cells[column] for column in columns)
                yield self._need(entry, row, row.span, bounds, soft)

    def _file(self, entry: Entry, soft: Preference | None) -> Iterator[Need]:
        from shiftlang.formats.tables.demand import read_demand

        token, clause = entry.body.get("STRING"), entry.body.find("encoding")
        path = self.gathered.path_in(token)
        encoding = values.label(clause) if clause else self.gathered.encoding
        data = self.gathered.fetch(path, token.span)
        try:
            names = self.names.declared.keys()
            rows = read_demand(data, str(path), encoding, names, decimals=self._in_calls)
        except InputError as error:
            raise placed(error, token.span) from None
        for row in rows:
            with self.gathered.problems.guard("demand"):
                # A row may give both a name and times. A rota goes by the name.
                by_clock = self.in_design or self._in_calls or not row.label[:1].isalpha()
                if row.period and by_clock:
                    yield Need(entry, row.span, row.label, None, row.period, row.bounds, soft)
                else:
                    label, day = self._labelled(row.label, row.span, entry)
                    yield Need(entry, row.span, label, day, None, row.bounds, soft)

    def _labelled(self, label: str, span: Span, entry: Entry) -> tuple[str, DaySet]:
        """A sheet may call a shift by its label, where no name or other label reads the same."""
        shifts, key = self.names.shifts, fold(label)
        if key == "work":
            return key, self.names.work
        if key in ("off", "-"):
            return key, frozenset({OFF})
        matches = {shift.name for shift in shifts if shift.label and fold(shift.label) == key}
        if len(matches) == 1 and key not in self.names.declared:
            label = matches.pop()
        return label, self.names.named(label, span, entry)


def _columns(header: Node) -> list[int | None]:
    """The column of each weekday."""
    nodes = header.all("weekdays")
    columns: list[int | None] = [None] * 7
    for column, node in enumerate(nodes):
        for day in sorted(values.weekdays(node)):
            if (first := columns[day]) is not None:
                message = f"{WEEKDAYS[day]} has two columns."
                hint = "name each weekday once"
                raise clash(message, node.span, hint, nodes[first].span, "its first column")
            columns[day] = column
    return columns


def _cells(row: Node, header: Node) -> list[Node]:
    cells, width = row.all("bound"), len(header.children)
    if len(cells) != width:
        message = (
            f"This row has {counted(len(cells), 'value')}, "
            f"but the table has {counted(width, 'column')}."
        )
        if len(cells) < width:
            hint = f"add a value for `{spelling(header.children[len(cells)])}`"
        elif ".." in row.text:
            hint = "a range has no space inside: `2.. 4` is two values, and `2..4` is one"
        else:
            hint = "give one value for each column"
        raise clash(message, row.span, hint, header.span, "the columns")
    return cells
