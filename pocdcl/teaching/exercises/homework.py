"""The files of one piece of homework: sheets, solutions, formulas, the key and Moodle's bank."""

import json
from collections.abc import Sequence
from typing import Any, NamedTuple
from urllib.parse import urlencode

from pocdcl.errors import PocdclError
from pocdcl.formula.writer import to_dimacs
from pocdcl.jobs import Job
from pocdcl.teaching.exercises import generator, marking, moodle, tasks
from pocdcl.teaching.exercises.document import to_html, to_latex
from pocdcl.teaching.exercises.exercise import Exercise
from pocdcl.teaching.exercises.pages import Paragraph, Section, pages_of
from pocdcl.teaching.exercises.solutions import solution_of
from pocdcl.wording import counted

KEY_VERSION = 1
LONGEST_TITLE = 40


class AssignedExercise(NamedTuple):
    exercise: Exercise
    place: int = 1  # On its sheet.
    student: int = 0  # The number of its sheet, if each student has their own.
    query: dict[str, str] | None = None  # Of its address in the app.

    def heading(self, noun: str) -> str:
        if self.student:
            return f"Sheet {self.student}, {noun.lower()} {self.place}"
        return f"{noun} {self.place}"


def on_topic(
    topic: str, count: int, seed: int, students: int = 1, most: int = generator.PER_SEED
) -> Job[dict[str, str]]:
    """One sheet of `count` exercises for all, or another for each of so many `students`."""
    total = count * students
    if total > most:
        raise PocdclError(
            f"{counted(count, 'exercise')} for each of {counted(students, 'student')} are "
            f"{total:,}, and the limit is {most:,}."
        )
    entries = []
    for index, number in enumerate(generator.numbers_of(seed, total)):
        yield f"drawing exercise {index + 1} of {total}"
        student, place = divmod(index, count)
        exercise, query = generator.numbered(number, topic), generator.query_of(number, topic)
        entries.append(
            AssignedExercise(exercise, place + 1, student + 1 if students > 1 else 0, query)
        )
    return (yield from files(entries, generator.TOPICS[topic].title))


def files(entries: Sequence[AssignedExercise], title: str) -> Job[dict[str, str]]:
    """Write the files of a homework, and return the text of each under its name."""
    if len(title) > LONGEST_TITLE:
        title = title[: LONGEST_TITLE - 1] + "…"
    written, solutions, questions, key = {}, list[Section](), [], []
    sheets: dict[int, list[Section]] = {}
    for number, entry in enumerate(entries, 1):
        yield f"writing exercise {number} of {len(entries)}"
        exercise, file = entry.exercise, f"exercise-{number}.cnf"
        written[file], solution = to_dimacs(exercise.formula), solution_of(exercise)
        sheet = Section(entry.heading("Exercise"), tasks.sheet_of(exercise))
        sheets.setdefault(entry.student, []).extend(pages_of(sheet))
        blocks = [*tasks.given(exercise), *solution]
        if entry.query:
            address = f"/learn?{urlencode(entry.query)}"
            blocks.append(Paragraph(f"The formula is {file}. The app asks it at {address}."))
        solutions += pages_of(Section(entry.heading("Solution"), blocks, title))
        questions.append(moodle.question(f"{title}, {number}", exercise, solution))
        key.append(_record(entry, file))
    documents = {
        "sheet": (title, [page for pages in sheets.values() for page in pages]),
        "solutions": (f"{title}: solutions", solutions),
        "key": (f"{title}: key", _key_pages(entries, title)),
    }
    for student in filter(None, sheets):
        documents[f"sheet-{student:0{len(str(len(sheets)))}}"] = title, sheets[student]
    for name, (heading, pages) in documents.items():
        yield f"writing {name}"
        written[f"{name}.html"], written[f"{name}.tex"] = to_html(heading, pages), to_latex(pages)
    written["key.json"] = "[\n" + ",\n".join(map(json.dumps, key)) + "\n]\n"
    written["moodle.xml"] = moodle.bank(title, questions)
    return written


def _record(entry: AssignedExercise, file: str) -> dict[str, Any]:
    place = {"student": entry.student or None, "exercise": entry.place}
    return {"version": KEY_VERSION, "file": file, **place, **marking.record_of(entry.exercise)}


def _key_pages(entries: Sequence[AssignedExercise], title: str) -> list[Section]:
    """Lay out the key of answers.

    If the students' answers need more than one page, each exercise has its own, as one marks them.
    """
    if not entries[0].student:
        table = marking.table_of({str(entry.place): entry.exercise for entry in entries}, "No.")
        return pages_of(Section("Key", [table], title))
    table = marking.table_of({f"{e.student}.{e.place}": e.exercise for e in entries}, "Sheet")
    together = pages_of(Section("Key, by sheet and exercise", [table], title))
    if len(together) == 1 and entries[-1].place > 1:
        return together
    pages = []
    for place in range(1, entries[-1].place + 1):
        by_sheet = {str(entry.student): entry.exercise for entry in entries if entry.place == place}
        pages += pages_of(
            Section(f"Key to exercise {place}", [marking.table_of(by_sheet, "Sheet")], title)
        )
    return pages
