"""What a run was made from, as its author wrote it."""

from dataclasses import dataclass

# A file with more characters than this is not offered for editing. Typed text is always kept.
MAX_EDITABLE = 500_000


@dataclass(frozen=True)
class Source:
    """Only the editor reads these texts again. The run's formula and settings are what counts."""

    text: str = ""  # Empty if the formula was generated, or its file is too large to edit.
    to_cnf: bool = False
    decisions: str = ""
    order: str = ""
