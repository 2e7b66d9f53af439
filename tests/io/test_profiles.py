import pytest

from slugcorr import InputError, read_profile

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
        ("1.93e-4", "0", "line 3: k = 0 must be"),
        ("1.93e-4", "-1e-4", "line 3: k = -0.0001"),
        ("1.93e-4", "<-1e-7", "line 3.*-1e-0?7"),
        ("tube,5,5", "tube,5,6", "line 3: a tube has no length"),
        ("tube", "bailer", "line 3: unknown method 'bailer'"),
        (",k", ",k (ticks)", "'ticks' is not a known unit"),
        (",k", ",k (m/s) (x1000)", "not a known unit"),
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
