"""Experiments: formulas × strategies × presets × seeds, their results, tables and charts.

These are the main ways in. Whatever is refused raises PocdclError, with a message to show.

Running
    Experiment(formulas, strategies, seeds=1, timeout=10, presets=["glucose"]) starts at once,
    in the background. `formulas` holds (family, name, Formula or the bytes of a file);
    bytes that cannot be read cost one row. `strategies` are among engine.settings.strategy_names();
    nothing is loaded here. At most MAX_RUNS runs, of at most MAX_TIMEOUT seconds.
        .progress() -> Progress: `state` (compiling, running, finished, cancelled), `active`,
                       and `done` of `total` runs
        .results()  -> Results, so far
        .cancel()      ends the runs under way, and keeps the finished ones
    No method waits. All experiments take turns on at most JOBS child processes, which end when
    idle. One whose progress nobody has asked for in five minutes cancels itself. No file is left.

Results
    load_results(data) reads the untrusted bytes of a results.csv. Results has `strategies`,
    `baseline`, `instances` (the formulas with all their runs, which alone are compared), `rows`,
    `disagreements`, and to_csv() -> bytes. report_html(results) is the text of report.html.
    A Results compares the runs of one preset, and by_preset() gives one for each.

Figures
    Each is one line of HTML with inline SVG, all its text escaped, with no script and no id, and
    with its own title and caption. With nothing to show, it says so. Put STYLESHEET in the page
    once: it reaches only the class `pocdcl-results`, and follows the inherited `color-scheme`.
    A sanitiser that drops SVG drops the charts. Tables want the full width; charts fit two abreast.
        overview(results)                 the finding and the facts of all presets: show it first
        spread(results, by)               `by` in COSTS: "time" or "checks"
        table(results, name)              `name` in TABLES: the paper's four, then four on Δ
        cactus(results, answer, by)       `answer` in ANSWERS: "SAT" or "UNSAT"
        scatter(results, across, up, by)  two of results.strategies
    The last two also take a function from a run's row to the command that its point sends.
"""

from pocdcl.experiments.outcomes.measures import COSTS
from pocdcl.experiments.outcomes.results import Results, load_results
from pocdcl.experiments.outcomes.rows import ANSWERS
from pocdcl.experiments.report.cactus_plot import cactus
from pocdcl.experiments.report.document import STYLESHEET, report_html
from pocdcl.experiments.report.notices import overview
from pocdcl.experiments.report.scatter_plot import scatter
from pocdcl.experiments.report.spread_plot import spread
from pocdcl.experiments.report.tables import ORDER_TABLES, PAPER_TABLES, TABLES, table
from pocdcl.experiments.running.background import JOBS, MAX_RUNS, MAX_TIMEOUT, Experiment, Progress

__all__ = [
    "ANSWERS",
    "COSTS",
    "JOBS",
    "MAX_RUNS",
    "MAX_TIMEOUT",
    "ORDER_TABLES",
    "PAPER_TABLES",
    "STYLESHEET",
    "TABLES",
    "Experiment",
    "Progress",
    "Results",
    "cactus",
    "load_results",
    "overview",
    "report_html",
    "scatter",
    "spread",
    "table",
]
