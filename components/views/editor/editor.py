"""The editor's form and its commands. Each command is given all the fields, as JSON."""

import json
from dataclasses import replace

from markupsafe import Markup

from components.state.editor import EditorState
from components.state.visit import Visit
from components.surface.commands import call, command
from components.views.editor.as_read import as_read
from components.views.shared.widgets import button, choices, more
from pocdcl.debugger.files import draft
from pocdcl.debugger.files.draft import Draft, Remark
from pocdcl.debugger.moment.notation import literal_ref, more_of
from pocdcl.debugger.time_travel.marks import Marks
from pocdcl.debugger.time_travel.run import Run
from pocdcl.errors import PocdclError
from pocdcl.markup import Child, tag

SYMBOLS = {"¬": "not", "∨": "or", "∧": "and", "→": "implies", "(": "open", ")": "close"}
RESTS = {
    "names": "in order of names",
    "numbers": "in order of first use",
    "given": "in this order…",
}
HINT = """Write it as you would on paper:
    (a ∨ ¬b) ∧ (b ∨ c)

or with a clause on each line:
    a | ~b
    b | c

DIMACS, LaTeX and lists are read too."""
TOO_LARGE = (
    "The open formula is too large to edit here.\n\n"
    "Leave this field empty to keep it and set its decisions, or type another."
)
MAX_REMARKS = 12
UNCORRECTED = {"spellcheck": "false", "autocapitalize": "off", "autocomplete": "off"}


def editor(visit: Visit) -> Markup:
    state, run = visit.editor, visit.debugger.run
    if not state.is_open:
        return Markup()
    name = _field("name", state, placeholder=state.last_readable.title)
    header = tag(
        "header",
        tag("h2", "Editor", id="editor-title"),
        tag("label.name", tag("span.soft", "Name"), name),
        tag(
            "button.quiet.close", "✕", type="button", aria_label="Close", title="Your text is kept"
        ),
    )
    return tag(
        "form",
        header,
        tag(
            "div.halves",
            tag("div.written", _formula(state, run), _decisions(state, run)),
            as_read(state),
        ),
        _footer(state, run),
        id=f"draft-{visit.id}-{visit.recent.id}-{state.fills}",
        data_do=call(load),
        data_read=call(read),
        data_close=call(close),
        data_refusals=state.refusals,
    )


def _field(name: str, state: EditorState, **attributes: object) -> Markup:
    value = getattr(state.filled_with, name)
    return tag(
        "input",
        type="text",
        name=name,
        id=f"draft-{name}",
        value=value,
        **UNCORRECTED,
        **attributes,
    )


def _formula(state: EditorState, run: Run) -> Markup:
    symbols = (
        tag("button", symbol, type="button", data_symbol=symbol, title=word, tabindex=-1)
        for symbol, word in SYMBOLS.items()
    )
    text = tag(
        "textarea",
        "\n" + state.filled_with.formula,  # HTML drops a first line break.
        name="formula",
        id="draft-formula",
        placeholder=TOO_LARGE if draft.is_too_large_to_edit(run) else HINT,
        **UNCORRECTED,
    )
    conversion = None
    if state.reading.can_convert:
        conversion = button("Convert to CNF", convert, style="primary")
    is_blank = not state.draft.formula.strip() and not state.refusals
    return tag(
        "section.formula",
        tag(
            "div.heading", tag("label", "Formula", for_="draft-formula"), tag("div.joined", symbols)
        ),
        tag("div.text", tag("div.layers", tag("div.lines", aria_hidden="true"), text)),
        tag("div.remarks", None if is_blank else _remarks(state, "formula"), conversion),
    )


def _decisions(state: EditorState, run: Run) -> Markup:
    formula = state.last_readable.formula
    first, second, third = "x1", "x3", "x7"
    if formula is not None and formula.variables >= 3:
        first, second, third = (literal_ref(formula, variable).text for variable in (1, 2, 3))
    return tag(
        "section.decisions",
        tag(
            "div.heading",
            tag("label", "Decisions", for_="draft-decisions"),
            tag("span.note", "The first ones, if you want to set them"),
        ),
        # Above the fields, which then stay in place as remarks come and go.
        tag("div.remarks", _remarks(state, "decisions", "order")),
        _field("decisions", state, placeholder=f"for example ¬{first}, {second}, {third}=1"),
        tag("div.row", tag("span", "Then the rest"), _rest(state), _first_value(state, run)),
        _field(
            "order",
            state,
            aria_label="Variables in order",
            placeholder=f"for example {third}, {first}, {second}",
        ),
    )


def _rest(state: EditorState) -> Markup:
    """Draw the menu for the order in which the unlisted variables are decided.

    Until the user picks a rule, the option that is the default for this text has no value.
    """
    reading = state.last_readable
    labels = dict(RESTS)
    if reading.formula is not None and not reading.formula.names:
        labels["numbers"] = "by number"
    elif reading.keeps_numbers:
        labels["numbers"] = "in their present order"
    elif reading.default_rest == "numbers":
        labels["numbers"] = "as they are numbered"
    default = "" if state.draft.rest else reading.default_rest
    options = {"" if rule == default else rule: label for rule, label in labels.items()}
    id = f"rest-{reading.default_rest}"
    return choices(options, state.draft.rest, name="rest", aria_label="Order of the rest", id=id)


def _first_value(state: EditorState, run: Run) -> Markup:
    """Draw the menu for the value that a decision tries first.

    The option for the preset's own value is empty, so that it follows a change of preset.
    """
    usual = "true" if replace(run.settings, first_value=None).true_first else "false"
    default = "" if state.filled_with.first == usual else usual
    options = {"" if word == default else word: f"{word} first" for word in ("true", "false")}
    return choices(options, state.filled_with.first, name="first", aria_label="Value to try first")


def _remarks(state: EditorState, *fields: str) -> Child:
    remarks = [remark for remark in state.reading.remarks if remark.field in fields]
    rest = more_of(remarks[MAX_REMARKS:], lambda remark: remark.text, gap="\n")
    return [
        map(_remark, remarks[:MAX_REMARKS]),
        tag("p.note", "and ", more(rest)) if rest.size else None,
    ]


def _remark(remark: Remark) -> Markup:
    text = remark.text if remark.text.endswith((".", "?")) else f"{remark.text}."
    return tag(
        f"p.remark.{remark.kind}",
        text,
        role="alert" if remark.kind == "error" else "status",
        data_kind=remark.kind,
        data_field=remark.field,
        data_line=remark.line,
        data_column=remark.column,
    )


def _footer(state: EditorState, run: Run) -> Markup:
    kept = "The run that is open now stays under Recent."
    if run.snapshot.recording:
        kept = "This shows and loads our solver's run. The trace stays under Recent."
    undo = None
    if state.has_changes:
        undo = button("Discard my changes", discard, style="quiet")
    elif state.discarded:
        undo = button("Bring my changes back", discard, style="quiet")
    return tag(
        "footer",
        tag("span.undo", undo),
        tag("span.note", kept),
        tag("button.primary", "Load", title="Start a run of this formula (Ctrl+Enter)", id="load"),
    )


def _with_fields(visit: Visit, fields: str) -> Draft:
    visit.sidebar_is_stale = True
    state = visit.editor
    typed = state.draft.changed(json.loads(fields))
    # Convert to CNF holds only for the text that it was pressed on: in another it may hide a slip.
    converted = (
        each.formula.splitlines() for each in (state.draft, state.unchanged) if each.to_cnf
    )
    return replace(typed, to_cnf=typed.formula.splitlines() in converted)


@command
def edit(visit: Visit) -> None:
    visit.debugger.playing, visit.sidebar_is_stale = False, True
    visit.editor.open(visit.debugger.run)


@command
def read(visit: Visit, fields: str) -> None:
    if visit.editor.is_open:
        visit.editor.change(visit.debugger.run, _with_fields(visit, fields))


@command
def convert(visit: Visit, fields: str) -> None:
    if visit.editor.is_open:
        visit.editor.change(visit.debugger.run, replace(_with_fields(visit, fields), to_cnf=True))


@command
def discard(visit: Visit, fields: str) -> None:
    """Put the run's own text back in the fields. A second press brings the changes back."""
    state, run, typed = visit.editor, visit.debugger.run, _with_fields(visit, fields)
    if state.is_open and typed != state.unchanged:
        state.discarded = typed
        state.fill(run, state.unchanged)
    elif state.discarded:
        state.fill(run, state.discarded)


@command
def close(visit: Visit, fields: str) -> None:
    read(visit, fields)
    visit.editor.close()


@command
def load(visit: Visit, fields: str) -> None:
    state = visit.editor
    if not state.is_open:
        return
    read(visit, fields)
    try:
        run = draft.load(state.draft, state.reading)
    except PocdclError as error:
        run = None
        state.reading.remarks.append(Remark("error", "formula", str(error)))
    if run is None:
        state.refusals += 1
        return
    edited = visit.debugger.run
    is_same_start = (run.formula, run.settings) == (edited.formula, edited.settings)
    if is_same_start and not edited.snapshot.recording:
        run.marks = Marks(tuple(edited.marks))  # It is the same search, so they still hold.
    visit.editor = EditorState()
    conflict = visit.conflict_in_view if state.reading.is_edit else 0
    visit.open(run)
    visit.debugger.earlier_conflict = conflict or 1  # The editor has shown the first one.
    not_made = [remark.text for remark in state.reading.remarks if remark.field == "decisions"]
    visit.tell(" ".join([visit.notice, *not_made[:MAX_REMARKS]]).strip())
