"""`/compare`: two strategies on the debugger's formula."""

from components.pages.frame import Screen, current_visit, serve
from components.sidebar import formula, links, settings
from components.state.visit import Visit
from components.views import comparison, level_graph, strategies
from pocdcl.markup import tag


def page() -> None:
    visit = current_visit()
    links.follow(visit)
    formula.choose(visit)
    settings.edit(visit, with_strategy=False)
    serve(view, lambda visit: [visit.compare])


def view(visit: Visit) -> Screen:
    desk = visit.compare
    tools = (strategies.side_tools(visit, index) for index in (0, 1))
    content = [
        comparison.head(desk),
        comparison.sides(desk, *tools),
        tag(
            "div.beneath",
            strategies.strategies(desk),
            level_graph.legend(partial=True),
            id="beneath",
        ),
    ]
    return Screen(content, [desk.selected])
