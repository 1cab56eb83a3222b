"""Questions still to be answered, and the answer given to the first of them."""

from dataclasses import dataclass

from pocdcl.teaching.questions.question import Question


@dataclass
class Quiz:
    questions: list[Question]
    ticked: list[str] | None = None
