"""Reads a question bank by the rules of Moodle's importer, and refuses what that would refuse."""

import base64
import re
from html import unescape
from xml.etree import ElementTree

KINDS = "NUMERICAL|SHORTANSWER|MULTICHOICE_[HV]|MULTIRESPONSE(?:_H)?"
FIELD = re.compile(rf"\{{1:({KINDS}):(.*?)(?<!\\)\}}", re.S)
PENALTY = re.compile(r"^%-([0-9]+)%")
# The emoticon filter looks at HTML as it is written. Each of its patterns has one of these.
PART_OF_EMOTICON = re.compile(r"[()-]")


def shown(written):
    """Moodle decodes entities, then \\#, and gives the result to the browser as HTML."""
    html = unescape(written).replace(r"\#", "#")
    assert "<" not in html and not PART_OF_EMOTICON.search(html)
    return unescape(html)


def right_answers(kind, options):
    parts = [re.split(r"(?<!\\)#", option) for option in options.split("~")]
    labels = [shown(PENALTY.sub("", label).removeprefix("=")) for label, *_ in parts]
    right = {shown(label[1:]) for label, *_ in parts if label.startswith("=")}
    assert len(set(labels)) == len(labels) >= 2 and all(labels) and max(map(len, parts)) <= 2
    if kind == "SHORTANSWER":
        [number] = filter(str.isdigit, right)
        assert f"L{number}" in right
        return {number}
    if kind.startswith("MULTIRESPONSE"):
        penalties = [int(PENALTY.match(label)[1]) for label, *_ in parts if label[0] != "="]
        assert right and (not penalties or sum(penalties) >= 100)  # Every box earns nothing.
        return right
    assert len(right) == 1
    return {label.removesuffix(":0") for label in right} if kind == "NUMERICAL" else right


def read_bank(xml):
    """For each question, the right answers of its fields."""
    category, *questions = quiz = ElementTree.fromstring(xml)
    assert quiz.tag == "quiz" and category.get("type") == "category"
    assert category.findtext("category/text").startswith("$course$/top/")
    answers = []
    for question in questions:
        assert question.get("type") == "cloze" and question.findtext("name/text")
        text, feedback = question.findtext("questiontext/text"), question.find("generalfeedback")
        assert "{" not in FIELD.sub("", text)
        for html in (FIELD.sub("", text), feedback.findtext("text")):
            assert not PART_OF_EMOTICON.search(re.sub("<[^>]*>", "", html))
        files = {file.get("name"): base64.b64decode(file.text) for file in feedback.findall("file")}
        assert list(files) == re.findall('src="@@PLUGINFILE@@/(.*?)"', feedback.findtext("text"))
        assert files and all(ElementTree.fromstring(f).tag.endswith("svg") for f in files.values())
        answers.append([right_answers(*field) for field in FIELD.findall(text)])
    return answers
