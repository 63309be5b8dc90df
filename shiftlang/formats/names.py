"""What files and options call a staff, a crew or a shift."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from shiftlang.diagnostics import input_error
from shiftlang.files import fold
from shiftlang.model.dated import Leave
from shiftlang.model.shift import Shift
from shiftlang.model.spec import Spec
from shiftlang.model.staff import Staff
from shiftlang.model.words import first_names, range_text

CREW_HEADINGS = ("crew", "team", "gruppe", "mannschaft", "schichtgruppe", "name", "employee")
_TITLED_CREW = re.compile(rf"(?:{'|'.join(CREW_HEADINGS)}) (.+)")
_AROUND = "[]{}#:=. "
_TITLED_STAFF = re.compile(r'staff:? ([^"]+?)(?: ".*")?')
_STAFF_AND_CREW = re.compile(r"(.+?)[- /:,]{1,3}(?:crew )?([^- /:,]+)")
# Longer text is a remark, which spares the patterns above from working through it.
_LONGEST = 250


@dataclass(frozen=True)
class Crew:
    """`number` counts from 0 within the staff."""

    staff: Staff
    number: int

    @property
    def name(self) -> str:
        return self.staff.crews.name(self.number)

    @property
    def key(self) -> str:
        """Unique in the spec, and safe in a file's name: "Ann", "3" or "seniors-3"."""
        return f"{self.staff.name}-{self.name}" if self.staff.name else self.name

    @property
    def title(self) -> str:
        """For people: "Ann", "Crew 3" or "Senior nurses, crew 3"."""
        numbered, staff = self.name.isdigit(), self.staff.label or self.staff.name
        if staff:
            return f"{staff}, {'crew ' * numbered}{self.name}"
        return f"{'Crew ' * numbered}{self.name}"


def crews_of(spec: Spec) -> list[Crew]:
    """Where a staff's number of crews is open, all that it may have."""
    return [Crew(staff, number) for staff in spec.staffs for number in range(staff.crews.most)]


def chosen_crews(spec: Spec, wanted: str | None) -> list[Crew]:
    """What --crew means: a crew by its name or number, a whole staff, or without it everybody."""
    if wanted is None:
        return crews_of(spec)
    staff, name = staff_and_crew(spec, wanted.strip())
    found = [
        crew
        for crew in crews_of(spec)
        if (staff is None or staff is crew.staff)
        and crew_key(name) in (fold(crew.name), str(crew.number + 1))
    ]
    if len(found) > 1:
        hint = f"write one of {first_names([crew.key for crew in found])}"
        raise input_error(f"Several staffs have a crew {wanted!r}.", hint=hint)
    whole = staff_named(spec, wanted)
    if found := found or [crew for crew in crews_of(spec) if crew.staff is whole]:
        return found
    raise input_error(f"There is no crew {wanted!r}.", hint=crews_hint(spec))


def crews_hint(spec: Spec) -> str:
    names: list[str] = []
    for staff in spec.staffs:
        keys = [Crew(staff, number).key for number in range(staff.crews.most)]
        ends = range_text(keys[0], keys[-1]).replace("..", " to ") if keys else None
        names += keys if staff.crews.names else filter(None, [ends])
    return f"the crews are {first_names(names)}"


def staffs_hint(spec: Spec) -> str:
    names = [staff.name for staff in spec.staffs if staff.name]
    return f"the staffs are {first_names(names)}" if names else "the spec has no `staff` lines"


def crew_key(text: str) -> str:
    """The form in which a label is compared with the spec's names, so "Team Red" is Red."""
    titled = _TITLED_CREW.fullmatch(fold(text))
    return titled[1] if titled else fold(text)


def staff_named(spec: Spec, text: str) -> Staff | None:
    """The staff of "part_time", "[Part time]", "staff part_time:", or of its label."""
    if len(text) > _LONGEST:
        return None
    text = fold(text).strip(_AROUND)
    titled = _TITLED_STAFF.fullmatch(text)
    for key in (text, titled[1]) if titled else (text,):
        name = re.sub("[- ]", "_", key)
        found = [staff for staff in spec.staffs if staff.name and fold(staff.name) == name]
        found = found or [s for s in spec.staffs if s.label and fold(s.label).strip(_AROUND) == key]
        if len(found) == 1:
            return found[0]
    return None


def staff_and_crew(spec: Spec, text: str) -> tuple[Staff | None, str]:
    """The staff that a crew's label tells, and the label less that staff's name.

    "seniors-3" gives seniors and "3". "Ann" gives her staff, if no other has an Ann.
    """
    for key in (crew_key(text), fold(text)):
        parts = _STAFF_AND_CREW.fullmatch(key[:_LONGEST])
        if parts and (staff := staff_named(spec, parts[1])):
            return staff, parts[2]
    owners = [staff for staff in spec.staffs if crew_key(text) in map(fold, staff.crews.names)]
    return owners[0] if len(owners) == 1 else None, text


def by_spelling(declared: Sequence[Shift | Leave]) -> dict[str, str]:
    """Each name under its folded self, and under its label where no other reads the same."""
    labels = Counter(fold(each.label) for each in declared if each.label)
    labelled = {fold(d.label): d.name for d in declared if d.label and labels[fold(d.label)] == 1}
    return labelled | {fold(each.name): each.name for each in declared}
