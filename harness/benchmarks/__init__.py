"""`python -m harness benchmark`: the measurements behind the documented figures."""

import click

from harness.benchmarks.limits import limits
from harness.benchmarks.proofs import proofs
from harness.benchmarks.quality import defaults, gaps, small
from harness.benchmarks.reading import reading
from harness.benchmarks.refusals import refusals
from harness.benchmarks.scale import scale
from harness.benchmarks.short_limits import short_limits
from harness.benchmarks.threads import threads
from harness.benchmarks.windows import windows

benchmark = click.Group(
    "benchmark",
    [defaults, gaps, limits, proofs, reading, refusals, scale, short_limits, small, threads, windows],
    help="Measure the solver. Each benchmark prints a Markdown table, and wants a quiet machine.",
)
