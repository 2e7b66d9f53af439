"""Quotes, code pages, and files that are no tables."""

import zipfile

import pytest

from slugcorr import InputError, read_record
from slugcorr.io.archive import unpack
from slugcorr.io.files import decode

NAMES = {
    "gbk": ["观测井1", "试验孔", "抽水井 监测点", "钻孔3号"],
    "cp949": ["관측정1", "시험공", "양수정 감시정", "시추공3호"],
    "cp932": ["観測井1", "試験孔", "ボーリング"],
    "cp1251": ["Скважина 1", "Пьезометр", "Колодец 2", "скважина"],
    "cp1252": ["Süd 1", "Piézomètre", "Poço"],
}


@pytest.mark.parametrize(("page", "name"), [(page, name) for page in NAMES for name in NAMES[page]])
def test_a_name_is_read_in_the_code_page_that_wrote_it(page, name):
    assert name in decode(f"well,record\n{name},a.csv\n".encode(page))[0]


@pytest.mark.parametrize(
    ("page", "name"),
    [("cp850", "Brønn Süd"), ("cp866", "Скважина"), ("cp932", "試験孔"), ("gbk", "观测井"), ("cp949", "관측정"), ("utf-8", "Poço")],
)  # fmt: skip
def test_so_is_a_name_in_a_zip(tmp_path, page, name):
    spelt = f"{name}.csv".encode(page)
    with zipfile.ZipFile(path := tmp_path / "logs.zip", "w") as archive:
        archive.writestr("x" * len(spelt), "1")
    path.write_bytes(path.read_bytes().replace(b"x" * len(spelt), spelt))
    unpack(path, tmp_path / "out")
    assert [one.name for one in (tmp_path / "out").iterdir()] == [f"{name}.csv"]


@pytest.mark.parametrize("separator", ",;\t ")
@pytest.mark.parametrize("count", [3, 40])
def test_a_quoted_time_is_one_cell(write, separator, count):
    rows = [f'"2030-03-04 09:{n:02}:00"{separator}{900 - n}' for n in range(count)]
    record = read_record(write("\n".join([f'"DateTime"{separator}"Drawdown (mm)"', *rows])))
    assert (record.times[1], record.heads[1]) == (60, 0.899)


def test_a_toa5_file_has_its_units_on_their_own_line(write):
    opening = '"TOA5","S","CR300"\n"TIMESTAMP","RECORD","BattV","Lvl_ft"\n"TS","RN","Volts","ft"\n"","","Smp","Avg"\n'
    rows = "".join(f'"2030-03-04 09:00:0{n}.5",{n},12.1,{10 + n}\n' for n in range(4))
    record = read_record(write(opening + rows + '"2030-03-04 09:00:09",4,12.1,"NAN"\n'))
    assert record.heads == pytest.approx([3.048, 3.3528, 3.6576, 3.9624])
    assert record.taken.startswith("Campbell TOA5")
    assert ["line 9" in text for text in record.warnings] == [True]


@pytest.mark.parametrize(
    ("content", "kind"),
    [
        (b"SQLite format 3\0" + bytes(300), "SQLite"),
        (b'<?xml version="1.0"?>\n<log>\n<r t="0" h="1"/>\n<r t="1" h="2"/></log>', "XML"),
        ("<log><r>1 2</r>\n<r>2 3</r></log>".encode("utf-16"), "XML"),
        (b"%PDF-1.7\n1 0 obj\n2 0 obj\n", "PDF"),
        (b'{"time": [0, 1], "head": [2, 3]}', "JSON"),
        (b"<html><table><tr><td>1</td></tr></table>", "web page"),
    ],
)
def test_a_file_that_is_no_table_is_called_what_it_is(write, content, kind):
    with pytest.raises(InputError, match=kind):
        read_record(write(content))
