"""Which of a spec's staffs each person of a plan belongs to."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache, partial

from shiftlang.files import fold
from shiftlang.formats.names import crew_key, staff_and_crew, staff_named
from shiftlang.formats.plans.timesheet import PersonDays
from shiftlang.model.spec import Spec
from shiftlang.model.staff import Staff
from shiftlang.model.words import first_names


def staff_hint(spec: Spec) -> str:
    names = first_names([staff.name or "" for staff in spec.staffs])
    return f"add a column or a heading with one of {names}"


class Assignment:
    """Finds staffs by a column beside the name, a heading, the sheet's name, or a crew's name.

    `staffs` has each person's staff, and for how many people the name stands.
    """

    def __init__(self, spec: Spec, people: Sequence[PersonDays]) -> None:
        self.spec, self.people = spec, people
        self._named = cache(partial(self.staff_of, spec))
        crews = [self._crew_of(person.name) for person in people]
        self.crews_named = all(crews)
        found = [own or crew for own, crew in zip(self._by_labels(), crews, strict=True)]
        if len(spec.staffs) == 1:
            found = [spec.staff] * len(people)
        self.staffs = [
            (staff.name, staff.crews.size if self.crews_named else 1) if staff else (None, 1)
            for staff in found
        ]

    @staticmethod
    def staff_of(spec: Spec, text: str) -> Staff | None:
        """The staff that a text names, also in the singular: "Senior nurse" for "Senior nurses"."""
        return (staff_named(spec, text) or staff_named(spec, f"{text}s")) if text else None

    @property
    def notes(self) -> Iterator[str]:
        pairs = zip(self.people, self.staffs, strict=True)
        others = [person.name for person, (staff, _) in pairs if staff is None]
        if len(self.spec.staffs) > 1 and others:
            who = "anybody" if len(others) == len(self.people) else first_names(others)
            yield (
                f"Nothing names the staff of {who}, so only the rules for all staffs were applied "
                f"to them. To change that, {staff_hint(self.spec)}."
            )
        if any(size > 1 for _, size in self.staffs):
            yield "The names are the spec's crews, so each counts for all the people of its crew."

    def _by_labels(self) -> Iterator[Staff | None]:
        """Where each staff stands just once in a column, it goes on down the blank cells."""
        firsts = [person.labels[0] for person in self.people]
        written = Counter((at, text) for labels in firsts for at, text in enumerate(labels))
        repeated = {at for (at, text), count in written.items() if count > 1 and self._named(text)}
        above: dict[int, str] = {}
        for person, labels in zip(self.people, firsts, strict=True):
            above |= {at: text for at, text in enumerate(labels) if text and at not in repeated}
            texts = [text for each in person.labels for text in each]
            texts += [above.get(at, "") for at, text in enumerate(labels) if not text]
            yield next(filter(None, map(self._named, texts)), None)

    def _crew_of(self, name: str) -> Staff | None:
        """The staff that has a crew of this name or number."""
        if not self.spec.has_crews:
            return None
        staff, crew = staff_and_crew(self.spec, name)
        if len(self.spec.staffs) == 1:
            staff = self.spec.staff
        key = crew_key(crew)
        if staff is None or key in map(fold, staff.crews.names):
            return staff
        is_number = key.isascii() and key.isdigit() and len(key) < 6
        return staff if is_number and 0 < int(key) <= staff.crews.most else None
