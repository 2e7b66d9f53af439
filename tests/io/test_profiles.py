import re

import pytest

from slugcorr import InputError, Reading, read_profile
from slugcorr.io.profiles import read_boreholes

CLEAN = "method,top,bottom,k\npiezometer,4.6,5,5.42e-3\ntube,5,5,1.93e-4\npiezometer,5,6,1.16e-3\n"
ORDINARY = {
    "semicolons": CLEAN.replace(",", ";").replace(".", ",").upper(),
    "spaces": CLEAN.replace(",", "  "),
    "title and gaps": "Borehole 7, April 2013\n\n" + CLEAN.replace("\ntube", "\n,,,\n Tube "),
    "no heading": CLEAN.partition("\n")[2],
    "wide": "top,bottom,k_piezometer,k_tube\n4.6,5,5.42e-3,\n5,6,1.16e-3,1.93e-4\n",
    "ranges": "Depth (m)\tK piezometer (m/s)\tK tube (m/s)\n4.6–5\t5.42×10^-3\t\n5 - 6\t1.16·10⁻³\t1,93 x 10-4\n",
    "units": "Method,Depth [cm],K (cm/s),Notes\npiezometer,460-500,0.542,ok\ntube,500,0.0193,\npiezometer,5 to 6 m,0.116,\n",
    "per day": "method,top,bottom,k_m_per_day\npiezometer,4.6,5,468.288\ntube,5,,16.6752\npiezometer,5,6,100.224\n",
    "power in the unit": "method,top,bottom,k (×10⁻³ m/s)\npiezometer,4.6,5,5.42\ntube,5,5,0.193\npiezometer,5,6,1.16\nNote: rain",
    "grouped headings": "Depth (cm),,K (cm/s),\ntop,bottom,piezometer,tube\n460,500,.542,\n500,600,.116,.0193",
    "missing test": CLEAN + "tube,6,6,\n",
}


@pytest.mark.parametrize("name", ORDINARY)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_an_ordinary_profile_reads_as_a_clean_one(write, name, encoding):
    tests = read_profile(write(ORDINARY[name], encoding=encoding)).tests
    assert [(t.method, t.top, t.bottom) for t in tests] == [
        ("piezometer", 4.6, 5),
        ("tube", 5, 5),
        ("piezometer", 5, 6),
    ]
    assert [t.k for t in tests] == pytest.approx([5.42e-3, 1.93e-4, 1.16e-3])


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("1.93e-4", "0", "line 3: k = 0 m/s must be"),
        ("1.93e-4", "-1e-4", "line 3: k = -0.0001"),
        ("1.93e-4", "<-1e-7", "line 3.*-1e-0?7"),
        ("tube,5,5", "tube,5,6", "line 3: a tube has no length"),
        ("tube", "bailer", "line 3: unknown method 'bailer'"),
        (",k", ",k (ticks)", "'ticks' is not a known unit"),
        (",k", ",k (m/s) (x1000)", "not a known unit"),
        ("5.42e-3", "0.542 cm/s", "line 3.*no unit, and others are in cm/s"),
        ("top,", "top (ft),", "its twin has"),
        (",k", ",value", "no column 'k'"),
        ("bottom,k", "K,k", "could each be the k"),
    ],
)
def test_a_bad_profile_is_refused_by_its_place(write, old, new, message):
    with pytest.raises(InputError, match="file.csv: .*" + message):
        read_profile(write(CLEAN.replace(old, new)))


def test_nothing_is_dropped_silently(write):
    assert "line 5 has no k" in read_profile(write(ORDINARY["missing test"])).warnings[0]
    said = read_profile(write("method,top,bottom,k,sigam\npiezometer,5,6,1e-4,0.2\n")).warnings
    assert "Did you mean 'sigma'" in said[0]


def test_a_unit_in_the_title_is_pointed_out(write):
    assert "'cm/s'" in read_profile(write("Borehole 7: K in cm/s\n" + CLEAN)).warnings[0]


def test_too_many_layers_are_refused(write):
    with pytest.raises(InputError, match="limit of 500"):
        read_profile(
            write(
                "method,top,bottom,k\n"
                + "".join(f"piezometer,{z},{z + 1},1e-5\n" for z in range(501))
            )
        )


HEADINGS = "method,top,bottom,k\n"
LAID_OUT = {
    "a second unit": HEADINGS + "piezometer,4.6,5,5.42e-3\n\nMethod,From (cm),To (cm),K (cm/s)\ntube,500,500,0.0193\npiezometer,500,600,0.116",
    "methods in titles": "Piezometer tests\ntop,bottom,k\n4.6,5,5.42e-3\nTube tests\ndepth,k\n5,1.93e-4\nPiezometer tests\ntop,bottom,k\n5,6,1.16e-3",
    "footnote": HEADINGS + "piezometer,460,500,0.542\ntube,500,500,0.0193\npiezometer,500,600,0.116\n# k in cm/s; depths in cm",
    "a column of units": "method,top,bottom,k,unit\npiezometer,4.6,5,0.542,cm/s\ntube,5,5,1.93e-4,m/s\npiezometer,5,6,100.224,m/d",
    "a geological unit": CLEAN.replace("\n", ",Sand\n").replace("k,Sand", "k,Unit"),
    "k twice": "method,top,bottom,K (m/s),K (m/d)\npiezometer,4.6,5,5.42e-3,468\ntube,5,5,1.93e-4,17\npiezometer,5,6,,100.224",
    "numbered tests": "Test,Type,Test interval (m bgl),Hydraulic conductivity K (m/s),log K\n1,Piezometer test,4.6 to 5,5.42e-3,-2.3\n2,Tube,5,1.93e-4,-3.7\n3,piezo,5m - 6m,1.16e-3,-2.9",
    "depths beside elevations": "method,Top (mAOD),Base (mAOD),Top (mbgl),Base (mbgl),k\npiezometer,9,8,4.6,5,5.42e-3\ntube,8,8,5,5,1.93e-4\npiezometer,8,7,5,6,1.16e-3",
    "a unit in one cell": CLEAN.replace("1.16e-3", "0.116 cm/s"),
    "comments that name no borehole": CLEAN.replace("\npiez", "\n# B2 horizon\npiez").replace("B2", "B1", 1),
    "a total": CLEAN + "Total,14.6,16,6.8e-3\n",
    "a mean": CLEAN + "Mean,,,2.26e-3\n",
    "details above": "Job no.,1234\nDate,2024-05-20\nEasting,4321,Northing,8765\n" + CLEAN,
    "Japanese": "試験方法,深度(m),透水係数(cm/s)\nピエゾメーター法,4.6～5,0.542\nチューブ法,5,0.0193\nピエゾメーター法,５～６,0.116",
}  # fmt: skip


@pytest.mark.parametrize("name", LAID_OUT)
def test_any_layout_reads_as_a_clean_one(write, name):
    found, clean = (
        read_profile(write(text, encoding="cp932")).tests for text in (LAID_OUT[name], CLEAN)
    )
    assert [test.label for test in found] == [test.label for test in clean]
    assert [test.k for test in found] == pytest.approx([test.k for test in clean])


@pytest.mark.parametrize("word", ["high", "too fast", "#DIV/0!", "1e-5?"])
def test_a_word_for_a_k_is_refused_and_quoted(write, word):
    with pytest.raises(InputError, match=f"line 3.*'{re.escape(word)}'"):
        read_profile(write(CLEAN.replace("1.93e-4", word)))


@pytest.mark.parametrize("blank", ["", "-", "—", "n/a", "N/A", "#N/A"])
def test_a_blank_means_no_test(write, blank):
    profile = read_profile(write(CLEAN.replace("1.93e-4", blank)))
    assert len(profile.tests) == 2
    assert "line 3 has no k" in profile.warnings[0]


def test_bounds_and_each_tests_own_geometry(write):
    text = "method,top,bottom,k (cm/s),Casing diameter (mm),hole_diameter,formula,shape_factor\n"
    text += "Packer,1,2,<1e-6,50,3″,Moye,\nscreen,2,3,≥ 0.01 m/s,,,,2.5\n"
    slow, fast = read_profile(write(text)).tests
    assert (slow.method, slow.bound, slow.formula, fast.bound) == (
        "screen",
        "below",
        "moye",
        "above",
    )
    assert (slow.k, fast.k, fast.shape_factor) == pytest.approx((1e-8, 0.01, 2.5), rel=1e-9, abs=0)
    assert (slow.casing_diameter, slow.hole_diameter) == pytest.approx((0.05, 0.0762))


def test_a_sigma_with_a_unit_of_k_is_not_in_decades(write):
    profile = read_profile(write("method,top,bottom,k (m/d),SD (m/d)\npiezometer,5,6,1,0.05"))
    assert profile.tests[0].sigma is None
    assert "'SD (m/d)' is not used" in profile.warnings[0]


def test_an_assumed_unit_is_stated(write):
    profile = read_profile(write("method,top,bottom,k (Lugeon)\npacker,5,8,10"))
    assert profile.tests[0].k == pytest.approx(1.3e-6)
    assert "rule of thumb" in profile.warnings[0]


@pytest.mark.parametrize(
    "headings", ["From (mAOD),To (mAOD)", "Top elevation,Base elevation", "top,bottom"]
)
def test_elevations_need_the_ground_level(write, headings):
    path = write(f"method,{headings},k\npiezometer,45,44,1e-5\n")
    with pytest.raises(InputError, match="ground_level"):
        read_profile(path)
    assert read_profile(path, Reading(ground_level=50)).tests[0].label == "piezometer at 5-6 m"
    with pytest.raises(InputError, match="above the ground"):
        read_profile(path, Reading(ground_level=40))


def test_an_interval_without_a_method_is_said_to_be_a_screen_and_a_point_is_refused(write):
    path = write("From (m),To (m),Type,K (m/s)\n5,6,Falling head,1e-5\n")
    assert read_profile(path).tests[0].method == "screen"
    assert "taken as screens" in read_profile(path).warnings[0]
    told = read_profile(path, Reading(method="piezometer"))
    assert (told.tests[0].method, told.warnings) == ("piezometer", ())
    with pytest.raises(InputError, match="no length.*`method`"):
        read_profile(write("Depth (m),K (m/s)\n5,1e-5\n"))


@pytest.mark.parametrize(
    "text",
    [
        "borehole," + HEADINGS + "BH1,piezometer,5,6,1e-5\n,tube,6,6,1e-5\nBH2,piezometer,5,6,2e-5",
        "Borehole BH1\n" + HEADINGS + "piezometer,5,6,1e-5\ntube,6,6,1e-5\n\nBorehole BH2\n" + HEADINGS + "piezometer,5,6,2e-5",
        HEADINGS + "BH1\npiezometer,5,6,1e-5\ntube,6,6,1e-5\nBH2\npiezometer,5,6,2e-5",
        "BH1,,,,BH2\nmethod,top,bottom,k," + HEADINGS + "piezometer,5,6,1e-5,piezometer,5,6,2e-5\ntube,6,6,1e-5",
    ],
)  # fmt: skip
def test_boreholes_are_never_merged(write, text):
    assert [(p.name, len(p.tests)) for p in read_boreholes(write(text)).profiles] == [
        ("BH1", 2),
        ("BH2", 1),
    ]
    with pytest.raises(InputError, match="BH1, BH2.*`borehole`"):
        read_profile(write(text))
    assert read_profile(write(text), Reading(borehole="BH2")).tests[0].k == 2e-5


def test_one_bad_borehole_does_not_cost_the_others(write):
    path = write("borehole," + HEADINGS + "A,piezometer,5,6,high\nB,piezometer,5,6,2e-5")
    bad, good = read_boreholes(path).boreholes
    assert (bad.name, bad.profile, good.profile.tests[0].k) == ("A", None, 2e-5)
    assert "line 2" in bad.error
    assert "'high'" in bad.error


def test_read_as_gives_lines_columns_and_units(write):
    assert read_profile(write(LAID_OUT["footnote"])).taken == (
        "text separated by commas; lines 2-4: method from column 1 'method', top from column 2 'top' "
        "in cm (line 5), bottom from column 3 'bottom' in cm (line 5), k from column 4 'k' in cm/s (line 5)"
    )


def test_a_word_under_its_own_heading_is_not_the_unit_of_the_k_beside_it(write):
    path = write("method,top,bottom,k,remark\npacker,5,6,1e-5,Lugeon\npacker,8,9,2e-5,Lugeon\n")
    assert [test.k for test in read_profile(path).tests] == [1e-5, 2e-5]
