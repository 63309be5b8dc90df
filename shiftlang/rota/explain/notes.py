"""What to say of the numbers of crews and the stagger that a search has settled on."""

from collections.abc import Iterator
from dataclasses import replace

from shiftlang import limits
from shiftlang.engine.budget import Budget
from shiftlang.model.spec import Spec
from shiftlang.model.words import counted
from shiftlang.rota.explain.layouts import for_staff, is_assumed, other_layouts
from shiftlang.rota.ranks import Ranking
from shiftlang.rota.settle import Settled, sizes_text


def notes_on_numbers(spec: Spec, settled: Settled, budget: Budget | None) -> Iterator[str]:
    """With a budget, it also looks for fewer crews under another stagger than the assumed one."""
    found = settled.spec
    if not settled.proven:
        yield _undecided(spec, settled)
    elif found is None:
        yield f"No rota exists {_all_tried(spec)}."
    elif not all(staff.crews.fixed for staff in spec.staffs):
        yield _chosen(spec, found)
        if budget and not Ranking(spec).leading:
            yield from _fewer_in_other_ways(spec, found, budget)
    for written, staff in zip(spec.staffs, found.staffs if found else (), strict=False):
        if written.stagger_is_open and staff.row_days != 7 and settled.proven:
            line = f"`stagger {counted(staff.row_days, 'day')}`{for_staff(staff)}"
            yield f"This uses {line}: no rota has rows of a week, or shorter rows than these."


def _chosen(spec: Spec, found: Spec) -> str:
    people = counted(sum(staff.people for staff in found.staffs), "person", "people")
    assumed = " with rows of a week" if any(map(is_assumed, spec.staffs)) else ""
    if assumed and not all(map(is_assumed, spec.staffs)):
        assumed += f" for {' and '.join(s.name or '' for s in spec.staffs if is_assumed(s))}"
    crews = sizes_text(found) + (f",{assumed}" if assumed else "")
    if Ranking(spec).objectives_decide:
        return f"The objectives are best met by {crews}."
    if Ranking(spec).leading:
        what = "design" if spec.curve and spec.curve.designed else "cover of the demand"
        return f"This takes {crews}. With fewer people, the {what} is worse."
    if len(spec.staffs) > 1:
        return f"No rota exists for fewer than {people}{assumed}. This has {sizes_text(found)}."
    within = "" if spec.staff.crews.auto else " in the range"
    return f"{found.staff.crews.most} is the fewest crews{within} for which a rota exists{assumed}."


def _fewer_in_other_ways(spec: Spec, found: Spec, budget: Budget) -> Iterator[str]:
    for at, (written, staff) in enumerate(zip(spec.staffs, found.staffs, strict=True)):
        fewer = replace(
            written.crews, fewest=max(written.crews.fewest, 1), most=staff.crews.most - 1
        )
        if is_assumed(written) and fewer.fewest <= fewer.most:
            staffs = [*found.staffs[:at], replace(written, crews=fewer), *found.staffs[at + 1 :]]
            for other in other_layouts(spec.with_staffs(staffs), budget, only=at):
                crews = counted(other.spec.staffs[at].crews.most, "crew")
                yield f"{crews} would do{for_staff(staff)} with `{other.line}`."


def _undecided(spec: Spec, settled: Settled) -> str:
    def shape(other: Spec) -> str:
        open_rows = (
            o.row_days for s, o in zip(spec.staffs, other.staffs, strict=True) if s.stagger_is_open
        )
        return sizes_text(other) + "".join(f" ({counted(n, 'day')} apart)" for n in open_rows)

    fixed = all(staff.crews.fixed for staff in spec.staffs)
    left = f"The time ran out before all {'staggers' if fixed else 'numbers of crews'} were tried."
    if settled.undecided:
        left = f"The time ran out before it was known whether {shape(settled.undecided[0])} can do."
    if settled.spec is None:
        return left
    if fixed:
        return f"Another stagger may come first. {left}"
    if Ranking(spec).compares_costs:
        return f"Other numbers of crews may be better. {left}"
    return f"Fewer crews may do. {left}"


def _all_tried(spec: Spec) -> str:
    crews, parts = spec.staffs[0].crews, []
    if len(spec.staffs) > 1 and not all(staff.crews.fixed for staff in spec.staffs):
        parts.append("for any of the numbers of crews that the staffs may have")
    elif crews.auto:
        parts.append(f"for up to {crews.most} crews, the limit of `crews auto`")
    elif not crews.fixed:
        parts.append(f"for {crews.fewest} to {crews.most} crews")
    if any(staff.stagger_is_open for staff in spec.staffs):
        parts.append(f"with any stagger of up to {limits.AUTO_STAGGER_DAYS} days")
    return ", ".join(parts)
