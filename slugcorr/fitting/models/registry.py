"""The models by name. This module is light, so that the command's help can list them."""

from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING, Any

from slugcorr.core.errors import InputError, require_choice
from slugcorr.core.settings import AUTO

if TYPE_CHECKING:
    from slugcorr.fitting.models.base import Model

    MODELS: dict[str, Model]

#: Each model's module, which holds it under its name in capitals. `auto` takes the first that
#: holds, so a model comes before any that is more general.
HOMES = {
    "hvorslev": "lines",
    "schmidt": "lines",
    "bouwer-rice": "lines",
    "cooper": "confined_slug",
    "quasi-steady": "confined_slug",
    "moench-hsieh": "confined_slug",
    "kgs": "kgs",
    "oscillatory": "inertial",
    "theis": "confined_pumping",
    "cooper-jacob": "confined_pumping",
    "hantush": "leaky",
    "neuman": "water_table",
    "numerical": "numerical",
}


@cache
def get_model(name: str | None) -> "Model":
    """The model of that name."""
    if name is None or name == AUTO:
        raise InputError(f"only `fit` can choose a model. Name one of {', '.join(HOMES)}.", "model")
    require_choice("model", name, [AUTO, *HOMES])
    module = import_module(f"slugcorr.fitting.models.{HOMES[name]}")
    model: Model = getattr(module, name.upper().replace("-", "_"))
    return model


def all_models() -> list["Model"]:
    """Every model, in the order of the registry."""
    return [get_model(name) for name in HOMES]


def __getattr__(name: str) -> Any:
    if name == "MODELS":
        return {model.name: model for model in all_models()}
    raise AttributeError(f"module '{__name__}' has no attribute '{name}'")
