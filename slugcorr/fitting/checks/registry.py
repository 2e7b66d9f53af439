"""The checks that are made on every fit. Each gives None where it does not apply."""

from slugcorr.fitting.checks import ground, quality, slug, static, well
from slugcorr.fitting.checks.base import Check, Evidence

CHECKS = (
    quality.assumptions,
    well.anisotropy,
    well.submerged_pack,
    well.draining_pack,
    well.falling_head,
    well.water_column,
    slug.size,
    slug.first_displacement,
    slug.sudden_start,
    slug.crossing,
    static.static_level,
    ground.skin,
    ground.plausible,
    ground.leakage,
    quality.misfit,
    quality.pattern,
    quality.held_out,
    quality.search,
)


def run_checks(evidence: Evidence) -> tuple[Check, ...]:
    """Those that apply to one test."""
    return tuple(check for make in CHECKS if (check := make(evidence)))
