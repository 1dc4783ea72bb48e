"""What an audit and a conformance test return."""

import html
import json
from typing import Any, Literal, NoReturn


class _Report:
    def __init__(self, json_text: str, text: str, page: str) -> None:
        self.details: dict[str, Any] = json.loads(json_text)
        self.html = page
        self._text = text.rstrip()

    def __repr__(self) -> str:
        return self._text

    def _repr_html_(self) -> str:
        # A frame keeps the page's styles out of the notebook.
        return (
            f'<iframe sandbox title="sidehush report" srcdoc="{html.escape(self.html)}" '
            'style="width: 100%; height: 40em; border: 0; resize: vertical"></iframe>'
        )

    def __bool__(self) -> NoReturn:
        # Otherwise `assert audit(...)` would always pass.
        raise TypeError("a result is neither true nor false: compare its verdict")


class AuditResult(_Report):
    """Prints as the command's report, and shows as its HTML page in a notebook.

    `details` is what `sidehush audit --json` prints, and `html` is the page.
    """

    @property
    def verdict(self) -> Literal["violation", "no_violation_found"]:
        """Finding no violation is no proof: the report says what could have been missed."""
        return "violation" if self.details["verdict"] == "violation" else "no_violation_found"

    @property
    def epsilon_lower_bound(self) -> float:
        """With the audit's confidence, the mechanism's ε at the claimed δ is at least this."""
        return float(self.details["epsilon_lower_bound"])


class ConformResult(_Report):
    """Prints as the command's report, and shows as its HTML page in a notebook.

    `details` is what `sidehush conform --json` prints, and `html` is the page.
    """

    @property
    def verdict(self) -> Literal["conforms", "deviates"]:
        return "conforms" if self.details["verdict"] == "conforms" else "deviates"

    @property
    def p_value(self) -> float:
        return float(self.details["p_value"])
