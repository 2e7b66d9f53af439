"""Cases and geometries in words, so that every output states what it used."""

from slugcorr.model.case import Case, Pumping
from slugcorr.model.profile import Geometry
from slugcorr.model.well import WATER_COMPRESSIBILITY
from slugcorr.report.document import Facts, Listing, number, scientific, span


def _millimetres(name: str, value: float | None) -> list[str]:
    return [] if value is None else [f"{name} {1000 * value:.4g} mm"]


def geometry_facts(geometry: Geometry) -> Facts:
    """The rig and the ground."""
    rig = _millimetres("casing", geometry.casing_diameter) + _millimetres(
        "wall", geometry.casing_wall
    )
    rig += _millimetres("hole", geometry.hole_diameter)
    ground = [f"Kz/Kr {geometry.anisotropy:g}", f"outer radius {geometry.radius:g} m"]
    if geometry.water_table is not None:
        ground.append(f"water table at {geometry.water_table:g} m")
    rig.append(f"tube formula {geometry.tube_formula}")
    return [("Geometry", ", ".join(rig)), ("Ground", ", ".join(ground))]


def well_in_words(case: Case) -> str:
    """The kind, depth and size of the well."""
    well = case.well
    parts = [f"{well.kind} at {span(well.top, well.bottom)} m"]
    parts += _millimetres("casing", well.casing_diameter)
    parts += _millimetres("wall", well.casing_diameter and well.casing_wall)
    parts += _millimetres("hole", well.hole_diameter)
    parts += [f"filter pack porosity {well.filter_pack_porosity:g}"] * bool(
        well.filter_pack_porosity
    )
    parts += _millimetres("cable", well.cable_diameter)
    if well.shut_in_volume:
        compressibility = well.compressibility or WATER_COMPRESSIBILITY
        parts.append(f"{1000 * well.shut_in_volume:g} L shut in at {compressibility:g} 1/Pa")
    return ", ".join(parts)


def case_facts(case: Case) -> Facts:
    """The well, the ground and the test."""
    ground, test, skin = case.formation, case.test, case.skin
    count = len(ground.layers)
    layers = f"{count} layer{'s' * (count > 1)} from {ground.top:g} to {ground.bottom:g} m"
    layers += f", top {ground.top_boundary.replace('_', ' ')}"
    layers += f", outer radius {ground.radius:g} m" if ground.radius else ""
    if ground.assumed:
        layers = "uniform; " + (
            "as thick as the screen" if ground.top == case.well.top else "unbounded"
        )
    elif ground.unknown:
        layers += f" (the {ground.unknown[0]} is assumed)"
    if isinstance(test, Pumping):
        later = (f", {number(abs(rate), 4)} from {time:g} s" for time, rate in case.steps[1:])
        stress = f"pumping at {number(abs(test.rate), 4)} m3/s" + "".join(later)
    else:
        stress = "pulse" if case.well.shut_in_volume else "slug"
        stress += f" of {abs(test.h0):.4g} m" if test.h0 else ""
        stress += f" ({1000 * test.volume:g} L)" if test.volume else ""
    facts = [("Case", case.source), ("Well", well_in_words(case)), ("Ground", layers)]
    if skin is not None:
        given = {"thickness (m)": skin.thickness, "K (m/s)": skin.k, "Ss (1/m)": skin.ss}
        facts.append(("Skin", ", ".join(f"{name} {number(v)}" for name, v in given.items() if v)))
    return [fact for fact in (*facts, ("Test", stress)) if fact[1]]


def case_listings(case: Case) -> list[Listing]:
    """The layers and the observation wells, for the printed report."""
    layers = [
        (
            span(a.top, a.bottom),
            scientific(a.k),
            scientific(a.ss),
            number(a.anisotropy),
            number(a.sy),
        )
        for a in case.formation.layers
    ]
    headings = ("Depth (m)", "K (m/s)", "Ss (1/m)", "Kz/Kr", "Sy")
    listings = [Listing("Layers as given", headings, layers, in_terminal=False)]
    listings *= not case.formation.assumed
    wells = [
        (
            place.name,
            number(place.distance, 4),
            "full" if place.top is None else span(round(place.top, 3), round(place.bottom or 0, 3)),
        )
        for place in case.observations
        if place.distance is not None
    ]
    if wells:
        headings_of_wells = ("Name", "Distance (m)", "Screen (m)")
        listings.append(Listing("Observation wells", headings_of_wells, wells, in_terminal=False))
    return listings
