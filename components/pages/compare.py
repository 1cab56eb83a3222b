"""`/compare`: two strategies on the debugger's formula."""

from components.pages.serving import Screen, current_visit, serve
from components.sidebar import formula, links, settings
from components.state.visit import Visit
from components.views.compare import comparison, sharing, strategies
from components.views.shared.widgets import note
from pocdcl.errors import ServerFullError
from pocdcl.markup import Child, tag

SHEETS = {"all strategies": strategies.all_strategies, "save": sharing.sharing}


def page() -> None:
    visit = current_visit()
    links.follow(visit)
    formula.choose(visit)
    settings.edit(visit, with_strategy=False)
    serve(view, _subjects)


def _subjects(visit: Visit) -> list[object]:
    try:
        return [visit.compare]
    except ServerFullError:
        return []


def view(visit: Visit) -> Screen:
    try:
        compare = visit.compare
    except ServerFullError as error:
        return Screen(note(f"{str(error).rstrip('.')}."))
    content: list[Child] = [comparison.head(compare), comparison.given(compare)]
    if compare.view in SHEETS:
        name = compare.view.replace(" ", "-")
        sheet = tag("div.body", SHEETS[compare.view](compare), data_view=name)
        content.append(tag("section.panel.both-sides", sheet, id=name))
    else:
        tools = (strategies.side_tools(compare, index) for index in (0, 1))
        content += [comparison.sides(compare, *tools), comparison.matched(compare)]
    return Screen(content, comparison.lit(compare))
