"""Experiments: formulas × strategies × presets × seeds, their results, tables and charts.

Code outside this package imports from here alone. The app starts an `Experiment`, which runs in
the background; the command puts a `Grid`, a back end and a `Store` together itself. Both end
with `Results`. Whatever is refused raises PocdclError, with a message to show.

Each figure is HTML with inline SVG, with its text escaped, and with no script and no id. Put
STYLESHEET in the page once: it reaches only the class `pocdcl-results`.
"""

from pocdcl.experiments.outcomes import clock
from pocdcl.experiments.outcomes.measures import COSTS
from pocdcl.experiments.outcomes.results import (
    MAX_BYTES,
    MAX_STRATEGIES,
    Results,
    Witnesses,
    load_results,
)
from pocdcl.experiments.outcomes.results_csv import from_csv, to_csv
from pocdcl.experiments.outcomes.rows import ANSWERS, FAILED, TIMED_OUT, Row
from pocdcl.experiments.report.cactus_plot import cactus
from pocdcl.experiments.report.document import STYLESHEET, report_html
from pocdcl.experiments.report.figures import report_name
from pocdcl.experiments.report.notices import overview
from pocdcl.experiments.report.scatter_plot import scatter
from pocdcl.experiments.report.spread_plot import spread
from pocdcl.experiments.report.tables import ORDER_TABLES, PAPER_TABLES, TABLES, table
from pocdcl.experiments.running import recipes
from pocdcl.experiments.running.background import (
    JOBS,
    MAX_RUNS,
    MAX_TIMEOUT,
    Experiment,
    GridProgress,
)
from pocdcl.experiments.running.cluster import Cluster
from pocdcl.experiments.running.dispatch import POLL_SECONDS, Backend, Running
from pocdcl.experiments.running.grid import Grid
from pocdcl.experiments.running.inputs import from_paths, hash_of
from pocdcl.experiments.running.pool import Pool
from pocdcl.experiments.running.store import FILES, Store, locked

__all__ = [
    "ANSWERS",
    "COSTS",
    "FAILED",
    "FILES",
    "JOBS",
    "MAX_BYTES",
    "MAX_RUNS",
    "MAX_STRATEGIES",
    "MAX_TIMEOUT",
    "ORDER_TABLES",
    "PAPER_TABLES",
    "POLL_SECONDS",
    "STYLESHEET",
    "TABLES",
    "TIMED_OUT",
    "Backend",
    "Cluster",
    "Experiment",
    "Grid",
    "GridProgress",
    "Pool",
    "Results",
    "Row",
    "Running",
    "Store",
    "Witnesses",
    "cactus",
    "clock",
    "from_csv",
    "from_paths",
    "hash_of",
    "load_results",
    "locked",
    "overview",
    "recipes",
    "report_html",
    "report_name",
    "scatter",
    "spread",
    "table",
    "to_csv",
]
