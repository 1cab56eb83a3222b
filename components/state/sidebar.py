"""What the sidebar shows."""

from dataclasses import dataclass, field


@dataclass
class SidebarState:
    serial: int = 0  # Counts the panels sent, so that the browser draws each once.
    tab: str = "Examples"
    family: str = ""  # Of the generator; empty until its tab has been opened.
    typed: dict[str, dict[str, str]] = field(default_factory=dict)  # Parameters, by family.
