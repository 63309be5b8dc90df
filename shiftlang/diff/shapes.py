"""The shapes that a rota may have where a spec leaves its crews or its stagger open."""

import itertools
from collections.abc import Iterator, Sequence

from shiftlang.model.spec import Spec
from shiftlang.rota.settle import staggers


def with_crews(spec: Spec, counts: Sequence[int]) -> Iterator[Spec]:
    """The spec with so many crews in each staff, once for each stagger that `solve` would try."""
    staffs = [staff.with_crews(count) for staff, count in zip(spec.staffs, counts, strict=True)]
    choices = (
        map(staff.with_stagger, staggers(spec, staff)) if staff.stagger_is_open else [staff]
        for staff in staffs
    )
    return map(spec.with_staffs, itertools.product(*choices))


def shaped_like(spec: Spec, settled: Spec) -> Spec:
    """The spec with the crews and staggers of a settled one that it is aligned with."""
    staffs = []
    for staff, model in zip(spec.staffs, settled.staffs, strict=True):
        own = staff.with_crews(model.crews.fewest)
        staffs.append(own.with_stagger(model.row_days) if own.stagger_is_open else own)
    return spec.with_staffs(staffs)
