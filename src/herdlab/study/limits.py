"""Bounds on input, well above real use. docs/study-file.md states them."""

FILE_BYTES = 1_000_000
NESTING = 20
ALIASED_VALUES = 200_000
STUDIES = 500
POINTS = 10_000_000
AXIS_VALUES = 1_000_000
JOB_BYTES = 64 * 10**9
DATA_BYTES = 10**12
SEED = 2**63 - 1
WHOLE_NUMBER = 2**53
