"""Stated limits, each well above real use. docs/limits.md lists them."""

FILE_BYTES = 2_000_000
INCLUDE_DEPTH = 16
CREWS = 5_000
AUTO_CREWS = 200
SHIFTS = 100
STAFFS = 50
CREW_SIZE = 10_000
STAGGER_DAYS = 366
AUTO_STAGGER_DAYS = 56
CYCLE_DAYS = 3_660
# Demand is tested on each day until the cycles that meet it, and the week, line up again.
LINE_UP_DAYS = 10_000
PATTERN_DAYS = 366
WINDOW_DAYS = 732
REST_HOURS = 1_008
WEIGHT = 1_000_000
WEIGHT_DECIMALS = 4
PRIORITY = 1_000
NUMBER = 1_000_000
DESIGN_CANDIDATES = 20_000
# Past this, a design with crews is sought among a sample of its shift types.
JOINT_SHIFT_TYPES = 500
DESIGN_SPARE_WORKERS = 100
GROUND_SIZE = 6_000_000
# clingo's integers wrap in silence past this.
CLINGO_INTEGER = 2**31 - 1
# A dated file has a row for each crew and day, so tables may be larger than specs.
TABLE_BYTES = 16_000_000
TABLE_CELLS = 1_400_000
WORKBOOK_TAGS = 800_000
CREW_DAYS = 125_000
DATED_WEEKS = 530
PLAN_DAYS = 3_660
PLAN_CELLS = 1_000_000
PLAN_PERIODS = 2_000
TOKENS = 40_000
NESTING = 20
NAME_LENGTH = 100
TEXT_LENGTH = 1_000
INCLUDED_FILES = 100
DAY_SET_MEMBERS = 3_000_000
DIAGNOSTICS = 100
IMPORTED_SEQUENCES = 2_000
LINE_LENGTH = 100_000
GROUPS = 1_000
ACCENTS = 64
IMPORTED_TEMPLATES = 1_000
WORKBOOK_SHEETS = 200
# Days in all the patterns of one spec. Past this, lowering itself would be the slow step.
LOWERED_PATTERN_DAYS = 3_000_000
# A rule that follows the clock relates each shift to each other on each of its days.
TIMED_TERMS = 150_000
