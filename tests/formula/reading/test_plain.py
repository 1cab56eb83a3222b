"""The quick way through long typed texts gives just what the grammar gives, or stands back."""

import random

import pytest

from pocdcl import FormulaError, parse_formula
from pocdcl.formula.reading.typed import plain
from pocdcl.formula.reading.typed.clauses import parse_typed

SIGNS = [
    (["¬", "~", "!", "-"], ["∨", " ∨ ", "|", " | ", "||"], ["∧", " ∧ ", "&", " &&\n", "\n& "]),
    (["not "], [" or "], [" and ", "\nand "]),
    (["\\neg ", "\\lnot "], [" \\lor ", "\\vee "], [" \\land ", "\\wedge\n"]),
]
ORDINARY = ["a", "b", "c", "i", "x1", "x2", "p_3", "love", "order", "android", "notary", "Rain"]
DOUBTFUL = ["v", "V", "T", "F", "A", "avb", "x_1", "X1", "true", "or", "not", "nor", "a_or_b"]
DOUBTFUL += ["nota", "set", "let", "assert", "and", "x1v", "if", "C1", "aandb", "iff"]
STRAYS = [*" \n()|&-~v1:,.'", "", "", "∧", "∨", "\\lor", " or ", " and ", "not "]


def by_grammar(text):
    return parse_typed(text.decode(), to_cnf=False)


def random_text(draws):
    negations, ors, ands = draws.choice(SIGNS)
    names = draws.sample(ORDINARY, 4) + draws.sample(DOUBTFUL, draws.choice([0, 1, 1, 2]))

    def literal():
        return draws.choice(["", draws.choice(negations)]) + draws.choice(names)

    def clause():
        text = draws.choice(ors).join(literal() for _ in range(draws.randint(1, 3)))
        return draws.choice([text, f"({text})", f"( {text} )"])

    text = clause()
    for _ in range(draws.randrange(4)):
        text += draws.choice(["\n", " \n\n", draws.choice(ands)]) + clause()
    if draws.random() < 0.5:
        place = draws.randrange(len(text))
        text = text[:place] + draws.choice(STRAYS) + text[place + draws.randrange(2) :]
    return text.encode()


def test_whatever_it_reads_the_grammar_reads_alike():
    draws, taken = random.Random(1), 0
    for _ in range(4000):
        text = random_text(draws)
        if (quick := plain.parse_plain(text, by_grammar)) is not None:
            slow = by_grammar(text)
            assert (quick, quick.names, quick.notes) == (slow, slow.names, slow.notes), text
            taken += 1
    assert 1000 < taken < 3000


@pytest.mark.parametrize(
    "line", ["(a | ~b) & (c)", "a ∨ ¬b\nc", "(a or not b) and c", r"(a \lor \neg b) \land c"]
)
def test_a_long_text_sends_only_its_names_to_the_grammar(line, monkeypatch):
    sizes = []

    def measured(text, to_cnf):
        sizes.append(len(text))
        return parse_typed(text, to_cnf)

    monkeypatch.setattr("pocdcl.formula.reading.reader.parse_typed", measured)
    formula = parse_formula(f"{line}\n" * 3000)
    assert list(formula.clauses) == [[1, -2], [3]] * 3000
    assert sizes == [len("(a)\n(b)\n(c)")]


def test_a_long_text_still_gets_its_notes_and_errors_in_place():
    head = "(x1 | ~x2)\n" * 3000
    assert "line 3001" in parse_formula(head + "(x_1)").notes[0].replace(",", "")
    with pytest.raises(FormulaError, match="not in CNF") as error:
        parse_formula(head + "x1 | x2 & x3")
    assert error.value.line == 3001


def test_it_stands_back_from_too_many_names(monkeypatch):
    monkeypatch.setattr(plain, "MAX_NAMES", 2)
    assert plain.parse_plain(b"a | ~b | a", by_grammar).variables == 2
    assert plain.parse_plain(b"a | ~b | c", by_grammar) is None
