"""What labels mean, in each language, and what must never pass for a dimension."""

import pytest

from slugcorr.io.forms.labels import meaning_of

MEANT = {
    "top": "Screen Top (ft bgs)|TOS (ft bgs)|OK Filter (m u. GOK)|Top of response zone|Depth to top of screen|Screen from|Filteroberkante|Haut crépine (m/sol)|Tramo ranurado desde|Topo do filtro|Tratto di prova da (m)|Bovenkant filter|Filter överkant|スクリーン上端|滤水管顶部深度",
    "bottom": "Response Zone Base|BOS (ft bgs)|Ok filter (m-mv)|Bottom of Screen (mbgs)|Screen to (mBGL)|Filter bis|Base de la crépine|Base do filtro|Onderkant filter|Filter underkant|試験区間下端|滤水管底部深度",
    "interval": "Screened Interval (ft bgs)|Slotted (m)|Perforated casing|Filterstrecke|Seção filtrante|Filterstelling (m-mv)|試験区間の深さ GL-m|试验段深度(m)",
    "length": "Screen length (Le)|Length of test section|Filterlänge|Longueur de la cavité|Filterlängd|Le (ft)",
    "casing_diameter": "Casing ID (mm)|Csg ID (in)|Pipe dia.|Casing (mm)|Borehole casing diameter|Rohrdurchmesser|Ø int. tubage|Diâmetro do tubo (pol)|Diametro interno rivestimento|Diameter stijgbuis|Rördiameter|套管内径(mm)",
    "hole_diameter": "Drilled diameter|Hole size|Bohr-Ø|Diamètre de foration|Diámetro de perforación|Diametro foro|Diameter boorgat|Borrhålsdiameter|試験区間の孔径 D (m)|钻孔直径",
    "casing_radius": "Casing radius (rc)|r (in)",
    "hole_radius": "Borehole radius|R (in)",
    "static": "SWL|N.F. (m desde terreno)|Soggiacenza (m da p.c.)|Rest Water Level|DTW (ft btoc)|Dip before test|Static level before slug|Ruhewasserspiegel|Niveau statique|Nível estático|Livello falda|Grondwaterstand|Grundvattennivå före test|平衡水位 h0 (m)|地下水位(m)",
    "stick_up": "Stick-up|Height of datum above GL|TOC (m agl)|POK über GOK|POK ü. GOK|Hors-sol|Altura de la tubería sobre el terreno|Sporgenza|管口の高さ",
    "casing_level": "TOC Elev (ft amsl)|Top of casing (mAOD)",
    "ground_level": "Ground Level (mAOD)|Surface RL|Cota del terreno",
    "rate": "Pumping rate (l/s)|Q|Förderrate|Vazão|Portata",
    "distance": "Distance from PW-1 (ft)|Distance to pumped well|Abstand [m]",
    "well": "Well ID|Location ID|Borehole No.|Grundwassermessstelle|Poço|Sondaggio|孔号",
    "record": "Logger File|File Name|Datei|Fichier de mesures",
    "pack": "Filter pack interval|Top of gravel pack",
}  # fmt: skip
NO_DIMENSIONS = (
    "Slug diameter|Slug length|Logger depth below static|Top of bentonite seal|Pump depth|"
    "Surface casing diameter|Casing OD|Top of chalk|Water strike|Water column|Distance to river|"
    "Purge rate|Screen slot size|Final water level|Initial head|Observation well diameter|"
    "Date drilled|Sand pack porosity|Aquifer thickness|Cable length|Notes"
)


@pytest.mark.parametrize("role", MEANT)
def test_a_label_has_its_role(role):
    labels = MEANT[role].split("|")
    assert {one: meaning_of(one).role for one in labels} == dict.fromkeys(labels, role)


def test_no_other_thing_passes_for_the_well():
    roles = {one: meaning_of(one).role for one in NO_DIMENSIONS.split("|")}
    assert {one: role for one, role in roles.items() if role not in (None, "ignore")} == {}
