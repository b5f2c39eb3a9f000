"""What a search found."""
from __future__ import annotations

import html
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True, repr=False)
class Report:
    """`str(report)` is the command's text, and a notebook shows its page."""

    json: dict[str, Any]
    """The whole result, as `--format json` gives it."""
    text: str
    html: str
    error: BaseException | None = None
    """What the mechanism raised on the request that the text shows, or else what it raised last."""
    printed: str = ""
    """The end of what it printed."""
    note: str = ""
    """What was assumed from the mechanism's signature. The text has it too."""

    @property
    def verdict(self) -> str:
        """Either "pass", "violation" or "inconclusive"."""
        return str(self.json["verdict"])

    @property
    def verdicts(self) -> dict[str, str]:
        """The same for each law."""
        return {law["name"]: law["verdict"] for law in self.json["properties"]}

    @property
    def counterexamples(self) -> dict[str, dict[str, Any]]:
        """For each law that is violated. Any of them can be given to `replay`."""
        return {law["name"]: law["counterexample"]
                for law in self.json["properties"] if "counterexample" in law}

    @property
    def gains(self) -> list[dict[str, Any]]:
        """With `auctions`: what each bidder could have gained by a lie, the most first."""
        return list(self.json.get("gains", []))

    @property
    def averages(self) -> dict[str, Any] | None:
        """With `auctions`: the means over them, as the JSON has them."""
        return self.json.get("averages")

    @property
    def remedy(self) -> list[str]:
        """Narrower options under which the trouble goes away. `keywords` turns them into those."""
        return list(self.json.get("remedy") or [])

    @property
    def fitted(self) -> list[str]:
        """With `fit=True`: the options that the search chose for itself, in the same form."""
        return list(self.json.get("fitted") or [])

    @property
    def set_aside(self) -> list[dict[str, Any]]:
        """Breaches that were excused, each with its `law`, `witness`, `size` and `excuse`."""
        return list(self.json.get("set_aside", []))

    @property
    def proof(self) -> dict[str, Any] | None:
        """With `prove=N`: its `status`, its `summary`, and the `bidders` and `terms` it covers."""
        return self.json.get("proof")

    @property
    def skipped(self) -> int:
        """How many requests the mechanism said were outside its domain."""
        return int(self.json.get("skipped") or 0)

    def __bool__(self) -> bool:
        """So that `assert tducb.verify(...)` can fail."""
        return self.verdict == "pass"

    def __str__(self) -> str:
        return self.text.rstrip("\n")

    def __repr__(self) -> str:
        return self.text.rstrip("\n")

    def _repr_html_(self) -> str:
        if not self.html:
            return f"<pre>{html.escape(self.text)}</pre>"
        # In a frame of its own, the page's style cannot reach the notebook.
        note = self.note and f"<p>{html.escape(self.note)}</p>"
        return (f'<iframe sandbox srcdoc="{html.escape(self.html)}" title="tducb: {self.verdict}" '
                'style="width: 100%; height: 40em; border: 0"></iframe>' + note)
