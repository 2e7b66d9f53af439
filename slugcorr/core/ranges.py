"""The sources of K's overall range, and the spans that a user may give them."""

from collections.abc import Mapping
from typing import NamedTuple

from slugcorr.core.errors import refusal, require_choice


class Source(NamedTuple):
    """What a report calls it, and the `kind` of its ends: a "factor" on K, or else the quantity."""

    label: str
    kind: str


SOURCES = {
    "fit": Source("The fit's precision", "factor"),
    "method": Source("The method", "factor"),
    "anisotropy": Source("Anisotropy", "number"),
    "hole": Source("The hole's diameter", "length"),
    "open_length": Source("The open length", "length"),
    "casing": Source("The casing's diameter", "length"),
    "compressibility": Source("Compressibility", "compressibility"),
    "aquifer": Source("The aquifer's depths", "factor"),
}
#: The names of options, for their sources.
ALIASES = {"hole_diameter": "hole", "casing_diameter": "casing", "length": "open_length"}
ALIASES |= {"screen": "open_length", "pack": "open_length", "extent": "aquifer"}

Spans = Mapping[str, tuple[float, float]]


def require_spans(spans: Spans) -> None:
    """Refuse an unknown source, and ends that are not positive or are the wrong way round."""
    for name, (low, high) in spans.items():
        require_choice("source", name, SOURCES)
        if not (0 < low <= high or low == high):
            template = (
                "{--range} of {} = [{:g}, {:g}] must be above zero, and run from low to high."
            )
            raise refusal(template, name, low, high)
