"""A site's headline never gives a limit as a K."""

from slugcorr import invert
from slugcorr.core.report import ReportSettings
from slugcorr.report.describe import document_of
from slugcorr.report.display import Units


def test_boreholes_that_have_only_limits_are_headed_so(write):
    path = write("borehole,method,top,bottom,k (m/s)\nA,screen,5,6,<1e-9\nB,screen,7,8,<2e-9")
    answer = document_of(invert(path, hole_diameter=0.1), Units.of(ReportSettings())).answer
    assert answer.headline == "Only limits of K, in 2 boreholes"
