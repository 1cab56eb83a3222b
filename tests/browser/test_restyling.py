"""A step restyles what it changes, and not the whole page, which would slow every step."""

import json

CATEGORY = "disabled-by-default-devtools.timeline.invalidationTracking"
# After `:has()`, a selector that ends in no class or name may match anything in the page.
TOO_WIDE = ".pocdcl .page:has(.never) > * { color: red }"


def rules_that_restyle_all(user):
    """Press Step, and return the selectors for which Chromium restyles all inside an element."""
    browser = user.page.context.browser
    browser.start_tracing(page=user.page, categories=[CATEGORY])
    user.press("Step")
    user.wait_until_still()
    events = json.loads(browser.stop_tracing())["traceEvents"]
    return {
        rule["selector"]
        for event in events
        if "invalidates subtree" in event["args"].get("data", {}).get("reason", "")
        for rule in event["args"]["data"].get("selectors", [])
        if ":has(" in rule["selector"]
    }


def test_no_style_rule_makes_a_step_restyle_the_whole_page(visit):
    user = visit("/?example=three-chains")
    assert rules_that_restyle_all(user) == set()
    user.page.add_style_tag(content=TOO_WIDE)
    assert rules_that_restyle_all(user) == {".pocdcl .page:has(.never) > *"}
