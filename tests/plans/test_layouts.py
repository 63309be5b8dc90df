"""However a plan is laid out, it reads the same."""

import pytest

from tests.plans.lists import LAYOUTS
from tests.plans.ward import checked, days_of, save


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
@pytest.mark.parametrize("name", LAYOUTS)
def test_a_layout_gives_the_plan(name, suffix):
    plan, *content = LAYOUTS[name]()
    report = checked(save(f"plan.{suffix}", *content))
    assert (report["plan"]["start"], days_of(report)) == (str(plan.dates[0]), plan.days)
