"""The finite-volume solver as a model: any well, any layers, with or without a skin.

k, ss and anisotropy are those of the layers that the well is open to. Several such layers keep
the ratios that the case gives them. A layer that leaves k or ss out takes the same value; the
others keep their own.
"""

from collections.abc import Sequence
from dataclasses import replace

from slugcorr.core.case import Case
from slugcorr.core.formation import PHYSICAL, Layer, Skin
from slugcorr.core.messages import say
from slugcorr.fitting.models.base import SKIN, Model, Predictor, Values, given_values
from slugcorr.fitting.models.guesses import STARTS
from slugcorr.fitting.series import Series


def with_values(case: Case, values: Values) -> Case:
    """The case with these parameters written into its layers and skin."""
    given, tested = given_values(case), case.tested_layers

    def value_in(layer: Layer, name: str) -> float:
        own = getattr(layer, name)
        if own is None or (layer in tested and name not in given):
            return values[name]
        scaled = own * values[name] / given[name] if layer in tested else own
        low, high, _ = PHYSICAL[name]
        return float(min(max(scaled, low), high))

    layers = [
        replace(layer, **{name: value_in(layer, name) for name in ("k", "ss", "anisotropy")})
        for layer in case.formation.layers
    ]
    layers[0] = replace(layers[0], sy=values.get("sy"))
    skin = None
    if "skin_k" in values:
        skin = Skin(values["skin_thickness"], values["skin_k"], values["skin_ss"])
    return replace(
        case,
        formation=replace(case.formation, layers=tuple(layers)),
        skin=skin,
        fit=replace(case.fit, effective_length=values.get("effective_length")),
    )


def _unit_response(case: Case, series: Sequence[Series]) -> Predictor:
    from slugcorr.solver.reduced import responder

    respond = responder([one.place for one in series], [one.times for one in series])
    bare = replace(case, observations=())
    return lambda values: respond(with_values(bare, values))


def _guess(case: Case, series: Sequence[Series], values: Values) -> list[Values]:
    starts = STARTS[case.test.kind](case, series, values, NUMERICAL.used(case))
    return [{"sy": 0.1, **start} for start in starts]


def _check(case: Case, series: Sequence[Series], values: Values) -> list[str]:
    from slugcorr.solver.simulate import corner_cautions

    warnings = corner_cautions(with_values(case, values))
    if len(case.formation.layers) > len(case.tested_layers):
        tested = case.tested_layers
        template = (
            "The estimates are for the ground from {:g (m)} to {:g m}. The values given for the "
            "other layers are taken as exact."
        )
        warnings.append(say(template, tested[0].top, tested[-1].bottom))
    return warnings


NUMERICAL = Model(
    "numerical",
    tests=("slug", "pumping"),
    parameters=("k", "ss", "anisotropy", "sy", *SKIN, "effective_length", "h0"),
    free=("k", "ss"),
    unit_response=_unit_response,
    guess=_guess,
    check=_check,
    bounds={"ss": (1e-9, 1e-1)},
    optional_physics=True,
    ground="any",
    accuracy=5e-3,
    step=1e-3,
)
