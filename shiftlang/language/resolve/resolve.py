"""Turn the gathered statements into a spec, or into all of its errors."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TypeVar

from shiftlang import limits
from shiftlang.diagnostics import Diagnostic, Span, input_error
from shiftlang.files import fold
from shiftlang.language.resolve import calls, declarations, demand, staffing, values
from shiftlang.language.resolve.curve import curve
from shiftlang.language.resolve.design import Templates, slot_minutes
from shiftlang.language.resolve.gather import Entry, Gathered
from shiftlang.language.resolve.names import Names, declare
from shiftlang.language.resolve.needs import DEMAND_KINDS, Need, NeedReader
from shiftlang.language.resolve.problems import UNKNOWN, Consequence
from shiftlang.language.resolve.rules import (
    DECLARATIONS,
    RuleReader,
    adds_up_shifts,
    belongs_to_design,
    measures_cover,
    preference,
)
from shiftlang.language.resolve.staffs import LAYOUTS, Staffs, no_crews, single
from shiftlang.language.syntax.phrases import STATEMENTS, quoted
from shiftlang.language.syntax.tree import Node
from shiftlang.model.dated import Leave
from shiftlang.model.defaults import least_deviation
from shiftlang.model.design import Design
from shiftlang.model.rules import Demand, Objective, Rule
from shiftlang.model.shift import Shift, Variant
from shiftlang.model.spec import Spec

T = TypeVar("T")


def resolve(gathered: Gathered, undeclared: Sequence[Shift] = ()) -> Spec:
    """The `undeclared` shifts follow those of the spec, and join its groups by their times."""
    return _Resolver(gathered, undeclared).spec()


class _Resolver:
    def __init__(self, gathered: Gathered, undeclared: Sequence[Shift]) -> None:
        self.gathered, self.undeclared = gathered, undeclared
        self.problems = gathered.problems
        self.kinds = {entry.body.kind for entry in gathered.entries}
        # A design whose templates are all missing or mistyped is still judged as a design.
        hinted = "slot" in self.kinds or self.problems.damaged("template")
        self.in_design = "template" in self.kinds or (hinted and "shift" not in self.kinds)
        self.title = self._single("title", values.label)
        self.week_start = self._single("week_start", declarations.week_start) or 0
        self.slot = self._single("slot", slot_minutes)
        self.templates = Templates(self.slot)
        self.leaves: list[Leave] = []
        self.names = self._names()
        self.for_plans = not self.in_design and self._lacks("crews")
        self.staffs = Staffs(gathered, self.names, self.for_plans)
        self.needs: list[Need] = []
        self.rules: list[tuple[Entry, Rule]] = []
        self.design_rules: list[Rule] = []

    def spec(self) -> Spec:
        self._check_presence()
        self._read_rules()
        pairs = demand.demand_rules([need for need in self.needs if not need.period], self.problems)
        self.rules += [(need.entry, rule) for need, rule in pairs]
        order = {entry: index for index, entry in enumerate(self.gathered.entries)}
        spec = Spec(
            self.gathered.source,
            self.title,
            tuple(self.staffs.by_name.values()),
            tuple(self.names.shifts),
            tuple(rule for _, rule in sorted(self.rules, key=lambda pair: order[pair[0]])),
            variants=tuple(self.names.variants),
            week_start=self.week_start,
            leaves=tuple(self.leaves),
            crews_missing=self._crews_missing(),
        )
        spec = self._with_clock(spec)
        self._check_demand(spec, [rule for _, rule in pairs])
        self.problems.raise_any()
        return spec

    def _single(self, kind: str, read: Callable[[Node], T]) -> T | None:
        return single(self.gathered.of_kind(kind), lambda entry: read(entry.body), self.problems)

    def _names(self) -> Names:
        declared: dict[str, Node] = {}
        shifts: list[Shift] = []
        self._check_sizes()
        lines = self.gathered.of_kind("shift", "leave", "template", "group")
        entries = [entry for entry in lines if not entry.shipped_by]
        further = [entry.body for entry in entries if entry.body.find("on") and not self.in_design]
        for entry in entries:
            body, name = entry.body, entry.body.get("NAME")
            if any(body is line for line in further):
                continue
            with self.problems.guard(body.kind):
                declare(name, declared)
                if body.kind == "template":
                    self.templates.add(body)
                elif body.kind == "shift" and self.in_design:
                    fixed = f"template {name.text} start 06:00 length 8h"
                    message = "A design has templates, so it cannot declare shifts too."
                    raise input_error(message, entry.span, f"write a fixed shift like `{fixed}`")
                elif body.kind == "shift":
                    shifts.append(declarations.shift(body))
                elif body.kind == "leave":
                    self.leaves.append(declarations.leave(body))
        if self.in_design:
            return Names(self.gathered, declared, self.templates.shifts, self.templates.members, ())
        shifts += self.undeclared
        variants = self._variants(further, shifts)
        members = {fold(shift.name): frozenset({code}) for code, shift in enumerate(shifts, 1)}
        for code, variant in enumerate(variants, len(shifts) + 1):
            members[fold(shifts[variant.shift - 1].name)] |= {code}
        return Names(self.gathered, declared, shifts, members, variants)

    def _variants(self, lines: list[Node], shifts: list[Shift]) -> list[Variant]:
        """What the `shift` lines with `on` say."""
        codes = {fold(shift.name): code for code, shift in enumerate(shifts, 1)}
        variants: list[Variant] = []
        for line in lines:
            name = line.get("NAME").text
            with self.problems.guard("shift"):
                if code := codes.get(fold(name)):
                    variants.append(declarations.variant(line, code, shifts[code - 1], variants))
                elif not self.problems.damaged("shift"):
                    self.gathered.doubtful_names.add(fold(name))
                    message = f"Shift {quoted(name)} has times on some days, but no usual times."
                    hint = (
                        "add a line for it without `on`; `demand` says on which days it is worked"
                    )
                    raise input_error(message, line.span, hint)
        return variants

    def _check_sizes(self) -> None:
        sizes = {
            "shift": limits.SHIFTS,
            "leave": limits.SHIFTS,
            "template": limits.SHIFTS,
            "group": limits.GROUPS,
            "staff": limits.STAFFS,
        }
        for kind, most in sizes.items():
            if beyond := self.gathered.of_kind(kind)[most:]:
                message = f"There are more {kind}s than the limit of {most:,}."
                self.problems.add(message, beyond[0].span)
                self.problems.raise_any()

    def _lacks(self, word: str, *kinds: str) -> bool:
        """Whether a statement is missing, and not just mistyped."""
        return self.kinds.isdisjoint((word, *kinds)) and not self.problems.damaged(word, UNKNOWN)

    def _check_presence(self) -> None:
        entries = self.gathered.entries
        top = entries[0].blame if entries else Span(self.gathered.source)
        if not entries and not self.problems.diagnostics:
            self.problems.add(
                "The spec is empty.", top, "`shiftlang init` writes one to start from"
            )
            return
        for word in ("slot", "template", "demand") if self.in_design else ("shift",):
            mistyped_shift = word == "shift" and self.problems.damaged("shifts")
            others = DEMAND_KINDS if word == "demand" else ()
            if self._lacks(word, *others) and not mistyped_shift:
                example = "demand 08:00-16:00 3" if word == "demand" else STATEMENTS[word].example
                message = f"The {'design' if self.in_design else 'spec'} has no `{word}` line."
                self.problems.add(message, top, f"add one, such as `{example}`")

    def _crews_missing(self) -> Diagnostic | None:
        if not (self.for_plans and self.gathered.entries):
            return None
        if staffs := self.gathered.of_kind("staff"):
            return no_crews(staffs[0])
        hint = f"add one, such as `{STATEMENTS['crews'].example}`"
        return Diagnostic("The spec has no `crews` line.", self.gathered.entries[0].blame, hint)

    def _read_rules(self) -> None:
        """Demand comes first, since `shortage` and `slot` make sense only with some of it."""
        needs = NeedReader(self.gathered, self.names, self.in_design)
        for entry in self.gathered.of_kind(*DEMAND_KINDS):
            with self.problems.guard("demand"):
                self._read_demand(entry, needs)
        rules = RuleReader(self.names, self.staffs, self.problems, self.slot, self.in_design)
        for entry in self.gathered.entries:
            if entry.body.kind not in DEMAND_KINDS:
                with self.problems.guard():
                    self._read_rule(entry, rules)

    def _read_demand(self, entry: Entry, needs: NeedReader) -> None:
        soft, staffs = preference(entry), self.staffs.marked(entry, self.staffs.under(entry))
        for need in needs.needs(entry, soft):
            if need.period is None:
                self._place(need.span, of_design=False)
            elif staffs:
                clause = entry.body.find("from_staffs")
                hint = f"remove {quoted(clause.text)}" if clause else _move_out(entry)
                message = "Demand by the clock is met by all staffs together."
                raise input_error(message, clause.span if clause else entry.span, hint)
            self.needs.append(replace(need, staffs=staffs))

    def _read_rule(self, entry: Entry, rules: RuleReader) -> None:
        kind, soft = entry.body.kind, preference(entry)
        if kind == "slot":
            self._place(entry.span, of_design=self.in_design or not self._has_periods)
        elif kind in ("week_start", "absence", "pay", *LAYOUTS):
            self._place(entry.span, of_design=False)
        elif kind not in DECLARATIONS:
            of_all = belongs_to_design(entry, self.in_design)
            of_curve = measures_cover(entry) and not self.in_design
            if of_curve:
                self._need_periods(entry)
            else:
                self._place(entry.blame, of_design=of_all)
            if of_all and entry.staff:
                message = f"{quoted(entry.span.words)} is about all staffs together."
                raise input_error(message, entry.span, _move_out(entry))
            if of_all and (condition := entry.body.find("condition")):
                message = "This measure counts everybody together, so it takes no `if`."
                raise input_error(message, condition.span, "remove it")
            rule = rules.rule(entry, soft)
            if rule and of_all and not of_curve:
                self.design_rules.append(rule)
            elif rule:
                self.rules.append((entry, rule))

    @property
    def _has_periods(self) -> bool:
        return any(need.period for need in self.needs)

    def _need_periods(self, entry: Entry) -> None:
        if self._has_periods:
            return
        if self.problems.damaged("demand", UNKNOWN):
            raise Consequence
        message = f"{quoted(entry.span.words)} needs demand by the clock, but there is none."
        hint = "add a line such as `demand 08:00-16:00 3`, or use `prefer demand` for a shift"
        raise input_error(message, entry.span, hint)

    def _place(self, span: Span, *, of_design: bool) -> None:
        """Refuse a design's statement in a rota, and a rota's in a design without crews."""
        what = quoted(span.words)
        if of_design and not self.in_design:
            if not self._lacks("template"):
                raise Consequence
            hint = "a design has `slot` and `template` lines in place of `shift` lines"
            raise input_error(f"{what} belongs to a shift design, but this is a rota.", span, hint)
        if self.in_design and not of_design and self._lacks("crews", "staff"):
            self.problems.damage("crews")
            hint = "add `crews auto` to roster the design too, or remove the rota's rules"
            raise input_error(f"{what} is about a rota, but the design has no crews.", span, hint)

    def _check_demand(self, spec: Spec, rules: list[Demand]) -> None:
        # A dated plan says itself who works, so it needs demand neither whole nor within reach.
        if not rules or self.for_plans or self.undeclared:
            return
        if self.problems.damaged("demand", UNKNOWN):
            return
        by_shift = not (self.in_design or self._has_periods)
        if by_shift and not self.problems.damaged("shift", "group", "relief"):
            relief = frozenset().union(*self.staffs.relief.values())
            staffing.check_cover(spec, rules, relief, self.problems)
        if len(spec.staffs) == len(self.staffs.names):
            staffing.check_staffs(spec, rules, self.staffs.works, self.problems)

    def _with_clock(self, spec: Spec) -> Spec:
        """The spec with its demand by the clock: that of a design, or a curve for its shifts."""
        needs = [need for need in self.needs if need.period]
        service = calls.service(self.gathered)
        if not needs and not self.problems.damaged("demand", UNKNOWN):
            hint = "begin each row with its times, such as `06:00-14:00`"
            if self.in_design and self.needs:
                self.problems.add("A design needs demand by time of day.", self.needs[0].span, hint)
            elif service and not self.in_design:
                self.problems.add("`calls` needs demand by time of day.", service.span, hint)
        if not needs or (self.in_design and self.slot is None):
            return spec
        laid, forecast = curve(needs, self.slot, service, self.problems)
        if not self.for_plans:
            staffing.check_line_up(spec.staffs, laid.span, self.problems, by_weekday=True)
        if not self.in_design:
            self.names.need_times("Demand by the clock", needs[0].entry)
            rules = (*spec.rules, *least_deviation(spec.rules, laid.span))
            return replace(spec, rules=rules, curve=laid, forecast=forecast)
        design = Design(
            laid.slot,
            tuple(self.templates.templates),
            tuple(self.templates.candidates),
            laid.demand,
            tuple(self.design_rules),
            laid.span,
            tuple(r for r in spec.rules if isinstance(r, Objective) and adds_up_shifts(r)),
        )
        return replace(spec, design=design, forecast=forecast)


def _move_out(entry: Entry) -> str:
    return f"move it out of `staff {entry.staff}`"
