"""`/compare`: two strategies on the debugger's formula."""

from components.pages.serving import Screen, current_visit, serve
from components.sidebar import formula, links, settings
from components.state.visit import Visit
from components.views.compare import comparison, strategies
from components.views.shared import level_graph
from pocdcl.markup import tag


def page() -> None:
    visit = current_visit()
    links.follow(visit)
    formula.choose(visit)
    settings.edit(visit, with_strategy=False)
    serve(view, lambda visit: [visit.compare])


def view(visit: Visit) -> Screen:
    compare = visit.compare
    tools = (strategies.side_tools(visit, index) for index in (0, 1))
    content = [
        comparison.head(compare),
        comparison.sides(compare, *tools),
        tag(
            "div.beneath",
            strategies.strategies(compare),
            level_graph.legend(partial=True),
            id="beneath",
        ),
    ]
    return Screen(content, [compare.selected])
