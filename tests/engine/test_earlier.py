"""What `solve` accepts as an earlier rota, and how it shares the rows out among staffs."""

import pytest

from shiftlang import InputError, Rota, api, loads
from shiftlang.model.result import Result, Status


def staffs(*bodies):
    return "".join(f"staff s{n} {{\n{body}\n}}\n" for n, body in enumerate(bodies))


@pytest.fixture
def split(monkeypatch):
    """The `staff_rows` that the search is given for rows of these lengths."""
    monkeypatch.setattr(
        api, "_solved", lambda spec, _, rota, __: Result(Status.UNKNOWN, spec, rota)
    )

    def split(text, lengths, staff_rows=()):
        earlier = Rota(tuple(("D",) * length for length in lengths), staff_rows)
        return api.solve(loads(f"shift D\n{text}"), earlier=earlier).rota.staff_rows

    return split


@pytest.mark.parametrize(
    ("text", "lengths", "given", "expected"),
    [
        ("crews 2", [7, 7, 7], (), ()),
        ("crews 2\nstagger auto", [4, 4], (), ()),
        (staffs("crews 2", "crews 1\nstagger 3 days"), [7, 7, 3], (), (2, 1)),
        (staffs("crews 0..5", "crews 2"), [7, 7, 7], (), (1, 2)),
        (staffs("crews 1..2", "crews 1..3"), [7] * 5, (), (2, 3)),
        (staffs("crews 2\ncycle 16 days offsets 0 8", "crews 1"), [7, 7, 2, 7], (), (3, 1)),
        (staffs("crews 2", "crews 1"), [7] * 4, (1, 3), (1, 3)),
    ],
)
def test_rows_go_to_their_staffs(split, text, lengths, given, expected):
    assert split(text, lengths, given) == expected


@pytest.mark.parametrize(
    ("text", "lengths", "given", "cause"),
    [
        ("crews 2\nstagger 1 day", [7, 7], (), "must have 1 day[.]"),
        ("crews 2\nstagger auto", [4, 5], (), "the same number of days"),
        ("crews 2\ncycle 16 days offsets 0 8", [7, 7, 7], (), "cycle of 16 days"),
        ("crews 2", [7, 7], (1, 1), "staff_rows"),
        (staffs("crews 1", "crews 1\nstagger 3 days"), [7, 7], (), "staff `s1` must have 3 days"),
        (staffs("crews 1..2", "crews 1..3"), [7] * 3, (), "staff_rows"),
        (staffs("crews 1", "crews 1"), [7] * 3, (), "staff_rows"),
        (staffs("crews 1", "crews 1"), [7] * 2, (3, -1), "staff_rows"),
    ],
)
def test_rows_that_do_not_fit_are_refused(split, text, lengths, given, cause):
    with pytest.raises(InputError, match=cause):
        split(text, lengths, given)
