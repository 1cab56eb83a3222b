"""The options of a vis network, in a form that pyvis's methods can change.

pyvis keeps its options either as objects, on which its methods work, or as a dictionary, which can
hold any option of vis. These dictionaries are both: `options["physics"]` is `options.physics`.
"""

import json
from typing import Any

from pyvis.physics import Physics

from pocdcl.errors import PocdclError


class Section(dict[str, Any]):
    """A group of options, such as those for the edges, whose entries are also its attributes."""

    def __getattr__(self, name: str) -> Any:
        if name not in self:
            raise AttributeError(name)
        return self[name]

    def __setattr__(self, name: str, value: Any) -> None:
        self[name] = Section(vars(value)) if hasattr(value, "__dict__") else value

    def merge(self, changes: dict[str, Any]) -> None:
        """Take these options, and keep those that they do not name.

        As in vis, a feature that can be switched off is switched on by giving options for it.
        """
        for name, value in changes.items():
            own = self.get(name)
            if isinstance(own, dict) and "enabled" in own:
                value = {"enabled": True} | value if isinstance(value, dict) else {"enabled": value}
            if isinstance(value, dict):
                self[name] = own if isinstance(own, Section) else Section()
                self[name].merge(value)
            else:
                self[name] = value


class PhysicsOptions(Section):
    """The options for physics.

    The levels stand still until it is switched on or a model is chosen.
    """

    def use_barnes_hut(self, given: dict[str, Any]) -> None:
        self._use("barnesHut", Physics.barnesHut(given))

    def use_force_atlas_2based(self, given: dict[str, Any]) -> None:
        self._use("forceAtlas2Based", Physics.forceAtlas2Based(given))

    def use_repulsion(self, given: dict[str, Any]) -> None:
        self._use("repulsion", Physics.Repulsion(given))

    def use_hrepulsion(self, given: dict[str, Any]) -> None:
        self._use("hierarchicalRepulsion", Physics.hierarchicalRepulsion(given))

    def toggle_stabilization(self, status: bool) -> None:
        self.merge({"stabilization": {"enabled": status}})

    def _use(self, solver: str, parameters: object) -> None:
        self.merge({"enabled": True, "solver": solver, solver: vars(parameters)})


class EdgeOptions(Section):
    """The options that all edges share."""

    def inherit_colors(self, status: bool | str) -> None:
        self.merge({"color": {"inherit": status}})


class NetworkOptions(Section):
    """All the options of one network, beginning with `defaults`."""

    def __init__(self, defaults: dict[str, Any]) -> None:
        super().__init__(physics=PhysicsOptions(), edges=EdgeOptions())
        self.merge(defaults)

    def set(self, text: str) -> "NetworkOptions":
        """Merge options given as JSON. The panel of `show_buttons` puts `const options =` first."""
        try:
            self.merge(json.loads(text[text.index("{") :]))
        except ValueError as error:
            raise PocdclError(f"the options must be a JSON object: {error}") from None
        return self
