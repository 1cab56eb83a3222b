"""`/compare`: the debugger's run beside another strategy."""

from components.pages.serving import Screen, current_visit, serve
from components.sidebar import formula, links, settings
from components.state.visit import Visit
from components.surface.commands import command
from components.views.compare import comparison, sharing, strategies
from components.views.debugger import traced
from components.views.shared.toolbar import toolbar
from components.views.shared.widgets import button
from pocdcl.jobs import Job
from pocdcl.markup import Child, tag

NO_TRACES = "A trace is open. Compare runs two of our own strategies, so it needs our solver."
SHEETS = {"all strategies": strategies.all_strategies}


def page() -> None:
    visit = current_visit()
    links.follow(visit)
    formula.choose(visit)
    settings.edit(visit, with_strategy=False)
    if visit.compare is None and not visit.debugger.now.recording:
        visit.queue.add(prepare)
    serve(view, lambda visit: [visit.compare])


@command
def prepare(visit: Visit) -> Job[None]:
    yield from visit.compare_run()


def view(visit: Visit) -> Screen:
    compare = visit.compare
    if visit.debugger.now.recording:
        return Screen(traced.way_out(NO_TRACES))
    if compare is None:
        return Screen(None if visit.queue.busy else button("Compare this run", prepare))
    head = comparison.head(compare, toolbar(sharing.share(compare)))
    content: list[Child] = [head, comparison.given(compare), strategies.own_rule(compare)]
    if compare.view in SHEETS:
        name = compare.view.replace(" ", "-")
        sheet = tag("div.body", SHEETS[compare.view](compare), data_view=name)
        content.append(tag("section.panel.both-sides", sheet, id=name))
    else:
        tools = (strategies.side_tools(compare, index) for index in (0, 1))
        content += [comparison.sides(compare, *tools), comparison.matched(compare)]
    return Screen(content, comparison.lit(compare))
