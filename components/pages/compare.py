"""`/compare`: two strategies on the debugger's formula."""

from components.pages.serving import Screen, current_visit, serve
from components.sidebar import formula, links, settings
from components.state.visit import Visit
from components.views.compare import comparison, sharing, strategies
from pocdcl.markup import Child, tag

SHEETS = {"all strategies": strategies.all_strategies, "save": sharing.sharing}


def page() -> None:
    visit = current_visit()
    links.follow(visit)
    formula.choose(visit)
    settings.edit(visit, with_strategy=False)
    serve(view, lambda visit: [visit.compare])


def view(visit: Visit) -> Screen:
    compare = visit.compare
    content: list[Child] = [comparison.head(compare), comparison.given(compare)]
    if compare.view in SHEETS:
        name = compare.view.replace(" ", "-")
        sheet = tag("div.body", SHEETS[compare.view](compare), data_view=name)
        content.append(tag("section.panel.both-sides", sheet, id=name))
    else:
        tools = (strategies.side_tools(compare, index) for index in (0, 1))
        content += [comparison.sides(compare, *tools), comparison.matched(compare)]
    return Screen(content, comparison.lit(compare))
