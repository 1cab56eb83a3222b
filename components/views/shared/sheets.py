"""Downloads of homework: on a topic, on the debugger's run, and one exercise's solution."""

import json

from markupsafe import Markup

from components.state.learn import CONFLICTS
from components.state.visit import Visit
from components.surface.commands import call, command, whole_number
from components.views.shared.widgets import button, choices, row
from pocdcl.debugger.files.downloads import zipped
from pocdcl.errors import PocdclError
from pocdcl.jobs import Job
from pocdcl.markup import tag
from pocdcl.teaching.exercises import generator, homework
from pocdcl.teaching.exercises.own_formula import exercise_on

MAX_EXERCISES = 300  # The server has other visitors too.
ARCHIVE = "homework.zip"
LABELS = {
    "sheet.html": "Sheet",
    "solutions.html": "Solutions",
    "sheet.tex": "Sheet as LaTeX",
    "solutions.tex": "Solutions as LaTeX",
    ARCHIVE: "All, with key and Moodle bank",
}
# Each with its label, its first value, its range and a hint.
FIELDS = {
    "count": ("Exercises each", 4, 1, MAX_EXERCISES, "One to a page"),
    "students": ("Sheets", 1, 1, MAX_EXERCISES, "One for all, or another for each student"),
    "seed": ("Seed", 0, 0, generator.MAX_SEED, "Whoever knows it can make the solutions"),
}


def homework_form() -> Markup:
    topics = {name: topic.label for name, topic in generator.TOPICS.items()}
    numbers = (
        tag(
            "label",
            label,
            tag("input", type="number", name=name, value=value, min=low, max=high, required=True),
            title=hint,
        )
        for name, (label, value, low, high, hint) in FIELDS.items()
    )
    form = tag(
        "form.parameters",
        tag(
            "label",
            "Topic",
            choices(topics, generator.DEFAULT_TOPIC, name="topic"),
            style="grid-column: 1 / 3",
        ),
        numbers,
        tag("button.primary", "Download", title="Sheets, solutions, a key and a Moodle bank"),
        data_do=call(download_homework),
    )
    return tag("details.fold", tag("summary", "Make homework"), tag("div", form), id="homework")


def sheet_buttons() -> Markup:
    """Draw the buttons that make an exercise of the debugger's run."""
    hint = "An exercise for paper, on this run"
    return row(
        (button(label, download, name, hint=hint) for name, label in LABELS.items()),
        button("Practise", practise, hint="Answer questions on this formula's conflicts"),
    )


def solution_button() -> Markup:
    return button("Download the worked solution", download_solution)


@command
def download_homework(visit: Visit, fields: str) -> Job[None]:
    typed = json.loads(fields)
    topic, values = typed["topic"], {name: whole_number(typed[name]) for name in FIELDS}
    for name, (label, _, low, high, _) in FIELDS.items():
        if not low <= values[name] <= high:
            raise PocdclError(f"{label} must be from {low} to {high:,}.")
    if topic in generator.TOPICS:
        files = yield from homework.on_topic(topic, **values, most=MAX_EXERCISES)
        visit.download(f"homework-{topic}-{values['seed']}.zip", zipped(files))


@command
def download(visit: Visit, name: str) -> Job[None]:
    run = visit.debugger.run
    entry = homework.AssignedExercise((yield from exercise_on(run.scenario)))
    files = yield from homework.files([entry], f"Exercise on {run.title or 'a formula'}")
    if name in LABELS:
        visit.download(name, zipped(files) if name == ARCHIVE else files[name])


@command
def download_solution(visit: Visit) -> Job[None]:
    number, topic = visit.learn.practice.exercise, visit.learn.practice.topic
    entry = homework.AssignedExercise(generator.numbered(number, topic), place=number)
    files = yield from homework.files([entry], generator.TOPICS[topic].title)
    visit.download(f"{topic}-{number}-solution.html", files["solutions.html"])


@command
def practise(visit: Visit) -> None:
    """Open practice on the debugger's formula, from the conflict that the debugger has reached."""
    visit.learn.practice.conflict = 0
    visit.learn.go_to(CONFLICTS)
    visit.destination = "learn"
