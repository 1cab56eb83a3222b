"""pyvis's option methods, on the network that `Solver.network` gives."""

import copy
import json
import re

import pytest
from pyvis.network import Network

from pocdcl import PocdclError, Solver

CALLS = [
    ("toggle_physics", True),
    ("toggle_stabilization", False),
    ("toggle_drag_nodes", False),
    ("toggle_hide_edges_on_drag", True),
    ("toggle_hide_nodes_on_drag", True),
    ("inherit_edge_colors", "to"),
    ("set_edge_smooth", "cubicBezier"),
    ("show_buttons", ["physics"]),
    ("barnes_hut", -7),
    ("force_atlas_2based", -7),
    ("repulsion", 7),
    ("hrepulsion", 7),
    ("set_options", 'const options = {"edges": {"width": 7}, "configure": {"enabled": true}}'),
]


def leaves(options, path=()):
    if not isinstance(options, dict):
        return {(path, json.dumps(options))}
    return set().union(*(leaves(value, (*path, name)) for name, value in options.items()))


def in_page(network):
    data = re.search('id="data">(.*?)</script>', network.generate_html(), re.DOTALL)[1]
    return json.loads(data)["options"]


@pytest.mark.parametrize(("method", "argument"), CALLS)
def test_a_method_sets_what_it_sets_in_pyvis_and_keeps_our_look(method, argument):
    plain, ours = Network(), Solver([[1, 2]]).network()
    plain.toggle_physics(method != "toggle_physics")
    before = leaves(json.loads(plain.get_network_data()[-1]))
    for network in (plain, ours):
        getattr(network, method)(argument)
    changed = leaves(json.loads(plain.get_network_data()[-1])) - before
    assert changed and changed <= leaves(in_page(ours))
    assert in_page(ours)["nodes"] == in_page(Solver([]).network())["nodes"]
    assert ('id="options"' in ours.html) == (method in ("show_buttons", "set_options"))


def test_the_methods_work_one_after_another_and_the_options_stay_a_dictionary():
    network = Solver([[1, 2]]).network()
    for method, argument in [*reversed(CALLS), *CALLS]:
        getattr(network, method)(argument)
    network.options["nodes"]["margin"] = 3
    found = in_page(network)
    assert (found["physics"]["solver"], found["nodes"]["margin"]) == ("hierarchicalRepulsion", 3)
    assert copy.deepcopy(network.options) == found


def test_physics_is_on_once_it_is_asked_for():
    network = Solver([[1, 2]]).network()
    assert not in_page(network)["physics"]["enabled"]
    network.barnes_hut()
    assert in_page(network)["physics"]["enabled"]
    network.set_options('{"physics": false}')
    assert not in_page(network)["physics"]["enabled"]
    network.set_options('{"physics": {"minVelocity": 2}}')
    assert in_page(network)["physics"]["enabled"]
    with pytest.raises(PocdclError, match="must be a JSON object"):
        network.set_options("physics")
