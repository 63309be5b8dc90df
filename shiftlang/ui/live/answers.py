"""A rota, a design or both as the page holds them in JSON, and the judge's word on them."""

from dataclasses import asdict, dataclass
from typing import Any

from shiftlang import limits
from shiftlang.diagnostics import Span, input_error
from shiftlang.formats.saved import saved_result
from shiftlang.formats.sheets.read_design import plan_of
from shiftlang.judge.report import report
from shiftlang.judge.review import Review
from shiftlang.model.design import Plan, ShiftType
from shiftlang.model.result import Result
from shiftlang.model.roster import rostered
from shiftlang.model.spec import OFF_NAME, Rota, Spec
from shiftlang.ui.live.request import BadRequest, Request, items


@dataclass(frozen=True)
class Answer:
    """What the page shows. It may be from earlier rules, or changed by hand."""

    rota: Rota | None
    plan: Plan | None

    @staticmethod
    def parse(sent: Request) -> "Answer":
        rota = plan = None
        if sent.optional("rota", dict) is not None:
            rows = tuple(items(row, str) for row in sent.part("rota").each("rows", list))
            rota = Rota(rows, sent.part("rota").each("staff_rows", int))
        if sent.optional("plan", dict) is not None:
            plan = Plan(tuple(map(_shift_type, sent.part("plan").parts("shifts"))))
        return Answer(rota, plan)

    def json(self) -> dict[str, Any]:
        return asdict(self)

    def review(self, spec: Spec, *, any_size: bool = False) -> Review:
        """`any_size` allows other numbers of crews. Raises InputError if it cannot be judged."""
        if (self.plan is None) != (spec.design is None) or not (self.rota or self.plan):
            now = "are a shift design" if spec.design else "declare their own shifts"
            raise input_error(f"This does not fit the rules, which now {now}.")
        if spec.design and self.plan:
            plan_of(spec.design, [(shift, Span(spec.source)) for shift in self.plan.shifts])
        if self.rota is None:
            return Review.of(spec.design, self.plan)
        design, spec = spec.design, rostered(spec, self.plan) if self.plan else spec
        if not _has_shape(spec, self.rota):
            raise input_error("This rota has other shifts, staffs or rows than the rules now give.")
        if not (any_size or has_crews_asked_for(spec, self.rota)):
            raise input_error("This rota has another number of crews than the rules now give.")
        return Review.of(design, self.plan, report(spec, self.rota))

    def result(self, spec: Spec) -> Result:
        """It claims only what the judge can tell."""
        return saved_result(spec, self.review(spec))


def has_crews_asked_for(spec: Spec, rota: Rota) -> bool:
    pairs = zip(spec.staffs, spec.settled_by(rota).staffs, strict=True)
    return all(asked.crews.fewest <= has.crews.most <= asked.crews.most for asked, has in pairs)


def _has_shape(spec: Spec, rota: Rota) -> bool:
    """Whether the spec, given the rota's numbers of crews, would lay its cells out just so."""
    names = {OFF_NAME, *(shift.name for shift in spec.shifts)}
    if len(rota.by_staff) != len(spec.staffs) or len(rota.rows) > limits.CREWS:
        return False
    if not all(0 < len(row) <= limits.STAGGER_DAYS and names.issuperset(row) for row in rota.rows):
        return False
    settled = spec.settled_by(rota)
    cells, days = settled.cells(rota), sum(cycle.rotation.days for cycle in settled.cycles)
    return len(cells) == days and settled.rota(cells) == rota


def _shift_type(sent: Request) -> ShiftType:
    workers = sent.each("workers", int)
    if len(workers) != 7 or not all(0 <= count <= limits.NUMBER for count in workers):
        raise BadRequest("A shift type needs its workers on seven days.")
    return ShiftType(
        sent.get("name", str), sent.get("start", int), sent.get("minutes", int), workers
    )
