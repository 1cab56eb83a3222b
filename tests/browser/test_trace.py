from playwright.sync_api import expect

from tests.traces.helpers import short, text_of
from tests.traces.test_rules import FORK, PO_TO_CONFLICT


def test_a_student_uploads_a_trace_and_finds_its_wrong_line(visit, tmp_path):
    moves = [*PO_TO_CONFLICT, ("learn", [-1, -3]), ("backtrack", 2)]
    path = tmp_path / "mine.txt"
    path.write_text("Solving\n" + text_of(short(FORK, *moves, strategy="po")), encoding="utf-16")
    user = visit()
    user.upload(path)
    expect(user.page.get_by_text("Line 10 of this trace breaks a rule")).to_be_visible()
    user.press("Step")
    expect(user.page.locator(".narration")).to_contain_text("Line 3 Decide 1.")
    user.press("To end")
    user.page.reload()
    expect(user.page.locator(".narration")).to_contain_text("It should go to level 1.")
    assert [(edge["from"], edge["to"]) for edge in user.drawn()["edges"]] == [("L1", "L3")]
    user.press("Run our solver on this formula", "Next conflict")
    expect(user.button("Choose L1")).to_be_visible()
