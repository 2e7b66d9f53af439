"""The jobs that the page may ask for, by name."""

from collections.abc import Callable
from typing import Any

from pydantic import BaseModel

from slugcorr.app.borehole_page import show_borehole
from slugcorr.app.charts import Move, show_curve
from slugcorr.app.download import make_zip
from slugcorr.app.jobs import Job
from slugcorr.app.labels import NAMES
from slugcorr.app.opening import Drop, open_drop
from slugcorr.app.site_page import show_site
from slugcorr.app.well_page import show_figures, show_well
from slugcorr.app.work import Work, checked
from slugcorr.core.errors import require_choice

#: Each job, and the shape of whatever it needs besides the work.
_ACTIONS: dict[str, tuple[Callable[..., None], type[BaseModel] | None]] = {
    "open": (open_drop, Drop),
    "well": (show_well, None),
    "curve": (show_curve, Move),
    "figures": (show_figures, None),
    "borehole": (show_borehole, None),
    "site": (show_site, None),
    "zip": (make_zip, None),
}


class _Asked(BaseModel):
    work: Work
    more: dict[str, Any] = {}


def act(job: Job, name: str, request: bytes) -> None:
    """Do the job of that name, for a request in JSON."""
    require_choice("job", name, _ACTIONS)
    (action, shape), asked = _ACTIONS[name], checked(_Asked, request)
    job.voice = asked.work.units.voice(NAMES)
    action(job, asked.work, *([checked(shape, asked.more)] if shape else []))
