"""Stated limits, each well above real use. docs/limits.md lists them."""

FILE_BYTES = 2_000_000
INCLUDE_DEPTH = 16
CREWS = 5_000
AUTO_CREWS = 200
SHIFTS = 100
STAGGER_DAYS = 366
PATTERN_DAYS = 366
WINDOW_DAYS = 732
REST_HOURS = 1_008
WEIGHT = 1_000_000
WEIGHT_DECIMALS = 4
PRIORITY = 1_000
NUMBER = 1_000_000
DESIGN_CANDIDATES = 20_000
DESIGN_SPARE_WORKERS = 100
GROUND_SIZE = 6_000_000
# clingo's integers wrap in silence past this.
CLINGO_INTEGER = 2**31 - 1
# A dated file has a row for each crew and day, so tables may be larger than specs.
TABLE_BYTES = 30_000_000
TABLE_CELLS = 2_500_000
WORKBOOK_TAGS = 1_200_000
CREW_DAYS = 250_000
DATED_WEEKS = 530
