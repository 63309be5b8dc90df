"""Turn the gathered statements into a spec, or into all of its errors."""

from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

from shiftlang import limits
from shiftlang.diagnostics import Related, Span, input_error
from shiftlang.files import fold
from shiftlang.language.resolve import declarations, demand, values
from shiftlang.language.resolve.design import Templates, slot_minutes
from shiftlang.language.resolve.gather import Entry, Gathered
from shiftlang.language.resolve.names import Names, declare
from shiftlang.language.resolve.needs import DEMAND_KINDS, Need, NeedReader
from shiftlang.language.resolve.problems import UNKNOWN, Consequence
from shiftlang.language.resolve.rules import DECLARATIONS, RuleReader, belongs_to_design, preference
from shiftlang.language.syntax.phrases import STATEMENTS, quoted
from shiftlang.language.syntax.tree import Node
from shiftlang.model.design import Design
from shiftlang.model.rotation import Staggered
from shiftlang.model.rules import DaySet, Rule
from shiftlang.model.shift import Shift
from shiftlang.model.spec import Spec
from shiftlang.model.staff import Staff

T = TypeVar("T")


def resolve(gathered: Gathered) -> Spec:
    return _Resolver(gathered).spec()


def _stagger(node: Node) -> int:
    return values.days_long(node.get("length"), "The stagger", limits.STAGGER_DAYS)


class _Resolver:
    def __init__(self, gathered: Gathered) -> None:
        self.gathered = gathered
        self.problems = gathered.problems
        self.kinds = {entry.body.kind for entry in gathered.entries}
        # A design whose templates are all missing or mistyped is still judged as a design.
        hinted = "slot" in self.kinds or self.problems.damaged("template")
        self.in_design = "template" in self.kinds or (hinted and "shift" not in self.kinds)
        self.title = self._single("title", values.label)
        self.crews = self._single("crews", declarations.crews)
        self.stagger = self._single("stagger", _stagger) if "stagger" in self.kinds else 7
        self.slot = self._single("slot", slot_minutes)
        self.templates = Templates(self.slot)
        self.names = self._names()
        self.needs: list[Need] = []
        self.rules: list[tuple[Entry, Rule]] = []
        self.design_rules: list[Rule] = []

    def spec(self) -> Spec:
        self._check_presence()
        self._read_rules()
        self._settle_demand()
        design = self._design() if self.in_design else None
        self.problems.raise_any()
        assert self.stagger is not None
        order = {id(entry): index for index, entry in enumerate(self.gathered.entries)}
        rules = tuple(rule for _, rule in sorted(self.rules, key=lambda pair: order[id(pair[0])]))
        shifts = tuple(self.names.shifts)
        written = next((entry.span for entry in self.gathered.of_kind("stagger")), None)
        staffs = (Staff(self.crews, Staggered(self.stagger, span=written)),) if self.crews else ()
        return Spec(self.gathered.source, self.title, staffs, shifts, rules, design)

    def _single(self, kind: str, read: Callable[[Node], T]) -> T | None:
        """The value of a declaration that may stand only once."""
        entries = self.gathered.of_kind(kind)
        for entry in entries[1:]:
            first = Related(entries[0].span, "first given here")
            self.problems.add(f"`{kind}` is given twice.", entry.span, "keep one of them", first)
        if entries:
            with self.problems.guard(kind):
                value = read(entries[0].body)
                return None if entries[1:] else value
        return None

    def _names(self) -> Names:
        declared: dict[str, Node] = {}
        shifts: list[Shift] = []
        members: dict[str, DaySet] = {}
        self._check_sizes()
        for entry in self.gathered.of_kind("shift", "template", "group"):
            body, name = entry.body, entry.body.get("NAME")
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
                    members[fold(name.text)] = frozenset({len(shifts)})
        if self.in_design:
            shifts, members = self.templates.shifts, self.templates.members
        return Names(self.gathered, declared, shifts, members)

    def _check_sizes(self) -> None:
        sizes = {"shift": limits.SHIFTS, "template": limits.SHIFTS, "group": limits.GROUPS}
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
        for word in ("slot", "template", "demand") if self.in_design else ("crews", "shift"):
            mistyped_shift = word == "shift" and self.problems.damaged("shifts")
            if (
                self._lacks(word, *(DEMAND_KINDS if word == "demand" else ()))
                and not mistyped_shift
            ):
                example = "demand 08:00-16:00 3" if word == "demand" else STATEMENTS[word].example
                message = f"The {'design' if self.in_design else 'spec'} has no `{word}` line."
                self.problems.add(message, top, f"add one, such as `{example}`")

    def _read_rules(self) -> None:
        rules = RuleReader(self.names, self.crews, self.stagger, self.slot, self.in_design)
        needs = NeedReader(self.gathered, self.names, self.in_design)
        for entry in self.gathered.entries:
            kind = entry.body.kind
            with self.problems.guard("demand" if kind in DEMAND_KINDS else ""):
                soft = preference(entry)
                if kind in DEMAND_KINDS:
                    for need in needs.needs(entry, soft):
                        self._place(need.span, of_design=need.period is not None)
                        self.needs.append(need)
                elif kind in ("slot", "stagger"):
                    self._place(entry.span, of_design=kind == "slot")
                elif kind not in DECLARATIONS:
                    of_design = belongs_to_design(entry.body, self.in_design)
                    self._place(entry.blame, of_design=of_design)
                    if rule := rules.rule(entry):
                        self._keep(entry, replace(rule, soft=soft), of_design)

    def _keep(self, entry: Entry, rule: Rule, of_design: bool) -> None:
        if of_design:
            self.design_rules.append(rule)
        else:
            self.rules.append((entry, rule))

    def _place(self, span: Span, *, of_design: bool) -> None:
        """Refuse a design's statement in a rota, and a rota's in a design without crews."""
        what = quoted(" ".join(span.text.split()))
        if of_design and not self.in_design:
            if not self._lacks("template"):
                raise Consequence
            hint = "a design has `slot` and `template` lines in place of `shift` lines"
            raise input_error(f"{what} belongs to a shift design, but this is a rota.", span, hint)
        if self.in_design and not of_design and self._lacks("crews"):
            self.problems.damage("crews")
            hint = "add `crews auto` to roster the design too, or remove the rota's rules"
            raise input_error(f"{what} is about a rota, but the design has no crews.", span, hint)

    def _settle_demand(self) -> None:
        pairs = demand.settled([need for need in self.needs if not need.period], self.problems)
        self.rules += [(need.entry, rule) for need, rule in pairs]
        rules = [rule for _, rule in pairs]
        if not rules or self.problems.damaged("demand", UNKNOWN):
            return
        if not self.in_design and not self.problems.damaged("shift", "group"):
            demand.check_cover(rules, self.names.shifts, self.problems)
        if self.stagger and (staggers := self.gathered.of_kind("stagger")):
            demand.check_stagger(rules, self.stagger, staggers[0].span, self.problems)
        if self.crews and self.crews.fixed:
            demand.check_crews(rules, self.crews, self.problems)

    def _design(self) -> Design | None:
        needs = [need for need in self.needs if need.period]
        if self.needs and not needs and not self.problems.damaged("demand"):
            hint = "begin each row with its times, such as `06:00-14:00`"
            self.problems.add("A design needs demand by time of day.", self.needs[0].span, hint)
        if self.slot is None or not needs:
            return None
        curve = demand.curve(needs, self.slot, self.problems)
        templates, candidates = tuple(self.templates.templates), tuple(self.templates.candidates)
        rules = tuple(self.design_rules)
        return Design(self.slot, templates, candidates, curve, rules, needs[0].entry.span)
