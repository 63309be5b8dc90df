"""The shapes that a rota may have where a spec leaves its crews or its stagger open."""

from shiftlang.model.spec import Spec


def shaped_like(spec: Spec, settled: Spec) -> Spec:
    """The spec with the crews and staggers of a settled one that it is aligned with."""
    staffs = []
    for staff, model in zip(spec.staffs, settled.staffs, strict=True):
        own = staff.with_crews(model.crews.fewest)
        staffs.append(own.with_stagger(model.row_days) if own.stagger_is_open else own)
    return spec.with_staffs(staffs)
