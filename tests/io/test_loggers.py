from datetime import datetime

import pytest

from slugcorr import InputError, extract, read_record

REAL = {
    "solinst-six-slug-tests.csv": (30_212, 10.3675, 0.125),
    "solinst-decimal-comma.csv": (10, 18.1303, 900),
    "solinst-gold.csv": (200, 9.23561, 900),
    "solinst-gold.lev": (200, 9.23561, 900),
    "solinst-edge.xle": (200, 19.1932, 900),
    "insitu-winsitu.csv": (202, 3.947 / 9.80665, 60),
    "insitu-vusitu.html": (200, 10.3079, 3600),
    "diver-dutch.mon": (201, 10.294, 900),
    "diver.csv": (202, 10.4225, 720),
    "hobo.csv": (200, 0.445, 1800),
}

#: Made up, in each maker's layout: 10 ft and then 11 ft of water, half a second apart.
XLE = """<?xml version="1.0" encoding="UTF-8"?><Body_xle>
<Ch1_data_header><Identification>TEMPERATURE</Identification><Unit>°C</Unit></Ch1_data_header>
<Ch2_data_header><Identification>LEVEL</Identification><Unit>ft</Unit></Ch2_data_header><Data>
<Log id="1"><Date>2024/05/20</Date><Time>13:00:00</Time><ms>0</ms><ch1>7,5</ch1><ch2>10,0</ch2></Log>
<Log id="2"><Date>2024/05/20</Date><Time>13:00:00</Time><ms>500</ms><ch1>7,5</ch1><ch2>11,0</ch2></Log>
</Data></Body_xle>"""
MADE_UP = {
    "xle": XLE,
    "solinst, saved again": "Serial_number:,,,\n1,,,\nLEVEL,,,\nUNIT: ft,,,\nOffset: 0 ft,,,\n"
    "Date,Time,ms,LEVEL\n5/20/2024,1:00:00 pm,0,10\n5/20/2024,1:00:00 pm,500,11\n",
    "solinst gold": "Serial Number\n\t1\nLEVEL\n\tUnit\n\t\tft\n,Date,Time,100 ms,LEVEL\n"
    "1,2024-05-20,13:00:00,0,10\n2,2024-05-20,13:00:00,5,11\n",
    "solinst, by its range": "Serial Number,1\nRange,30.00 ft,100.00 °C\nDate,Time,ms,LEVEL\n"
    "2024_05_20,13:00:00,0,10\n2024_05_20,13:00:00,500,11\n",
    "channels and commas": "Data file for DataLogger.\n[Channel 1]\nIdentification =LEVEL\nAltitude =4 m\n"
    "Range =30.00 ft\n[Data]\n2\n2024/05/20,13:00:00.0,10\n2024/05/20,13:00:00.5,11\n",
    "mon": "Data file for DataLogger.\n[Channel 1]\n  Identification =Hauteur\n"
    "  Reference level =13,12 ft\n[Channel 2]\n  Identification =Température\n  Range =100,0 °C\n"
    "[Data]\n99\n2024/05/20 13:00:00.0  10,0  9,1\n2024/05/20 13:00:00.5  11,0  9,1\nEND OF DATA FILE\n",
    "win-situ": "Application:,WinSitu.exe\nLog Notes:\nDate and Time,Note\n5/20/2024 12:00,Start\n\n"
    "Date and Time,Seconds,Pressure (PSI),Depth (ft)\n5/20/2024 1:00:00 PM,0,4.3,10\n5/20/2024 1:00:00 PM,0.5,4.7,11\n",
    "vusitu": '<table id="isi-report"><tr class="dataHeader" isi-data-table=""><td>Date Time</td>'
    '<td>Depth (ft) (123456)</td></tr><tr class="data"><td>2024-05-20 13:00:00.000</td><td>10</td></tr>'
    '<tr class="data"><td>2024-05-20 13:00:00.500</td><td>11</td></tr></table>',
    "hobo": '"Plot Title: 1"\n"#","Date Time, GMT+01:00","Abs Pres, psi (LGR S/N: 1)","Water Level, feet (LGR S/N: 1)"\n'
    "1,05/20/24 01:00:00.0 PM,19,10\n2,05/20/24 01:00:00.5 PM,19,11\n",
}


@pytest.mark.parametrize("name", REAL)
def test_real_exports_whatever_they_are_called(shared, write, name):
    found = extract(write((shared / "loggers" / name).read_bytes(), "log.txt"))
    assert (found.readings, found.first_level, found.log.times[1]) == pytest.approx(
        REAL[name], rel=1e-5
    )
    assert len(found.tests) == (6 if "six" in name else 0)


@pytest.mark.parametrize("name", MADE_UP)
def test_other_units_and_languages(write, name):
    record = read_record(write(MADE_UP[name], encoding="cp1252"))
    assert record.heads == pytest.approx([3.048, 3.3528])
    assert record.times == pytest.approx([0, 0.5])
    assert (record.origin, record.quantity) == (datetime(2024, 5, 20, 13), "level")


def test_xml_entities_are_not_expanded(write):
    text = XLE.replace("<Body", '<!DOCTYPE b [<!ENTITY e "10">]><Body').replace("10,0", "&e;")
    with pytest.raises(InputError, match="entities"):
        read_record(write(text))
