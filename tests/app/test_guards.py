"""What the server refuses, tried on the server that the tests started."""

import io
import json
import os
import signal
import socket
import stat
import subprocess
import sys
import zipfile

import pytest

from slugcorr.core.errors import InputError
from slugcorr.io.files import LARGEST_FILE, confined, read_bytes

RECORD = "time (s),displacement (m)\n" + "".join(f"{t},{0.5 * 0.95**t:.5f}\n" for t in range(80))
SIZES = {
    "top": "8",
    "bottom": "11",
    "casing_diameter": "50",
    "hole_diameter": "100",
    "model": "hvorslev",
}
CASE = '[well]\nkind="screen"\ntop=8\nbottom=11\ncasing_diameter=0.05\n[fit]\nmodel="hvorslev"\n[[observations]]\nfile=\'{}\'\n'
NAMING = {
    "wells.csv": "well,record,top,bottom,casing_diameter,model\nA,{},8,11,0.05,hvorslev\n",
    "profile.csv": "method,top,bottom,record\npiezometer,5,6,{}\n",
    "case.toml": CASE,
}


def zipped(entries):
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        for name, content in entries.items():
            archive.writestr(name, content)
    return stream.getvalue()


@pytest.mark.skipif(sys.platform == "darwin", reason="macOS has only one loopback address")
def test_it_listens_on_one_loopback_address(server):
    assert server.address == f"http://127.0.0.1:{server.port}/"
    with socket.socket() as other:  # refused if the server had taken the port on every address
        other.bind(("127.0.0.2", server.port))


def test_a_foreign_host_or_origin_is_refused(client):
    own = f"127.0.0.1:{client.port}"
    for method, path in (("GET", "/"), ("POST", "/tab"), ("POST", "/drops")):
        for host in (
            "site.invalid",
            f"site.invalid:{client.port}",
            f"{own}.site.invalid",
            "127.0.0.1",
        ):
            assert client.request(method, path, Host=host)[0] == 403
        for origin in ("http://site.invalid", "null", "http://127.0.0.1:1", f"https://{own}"):
            assert client.request(method, path, Origin=origin)[0] == 403
        assert client.request(method, path, Origin=f"http://{own}")[0] == 200
        assert client.request(method, path, Host=f"localhost:{client.port}")[0] == 200


def test_the_page_may_load_nothing_from_outside(client):
    client.request("GET", "/")
    policy = dict(
        rule.split(maxsplit=1) for rule in client.headers["Content-Security-Policy"].split("; ")
    )
    assert policy["default-src"] == policy["frame-ancestors"] == "'none'"
    assert set(" ".join(policy.values()).split()) == {"'none'", "'self'", "data:"}
    assert client.request("GET", "/static/main.js")[0] == 200
    assert client.request("GET", "/static/..%2Froutes.py")[0] == 404


@pytest.mark.parametrize("name", NAMING)
def test_a_path_in_a_file_reaches_only_what_was_dropped(client, server, write, name):
    outside = write(RECORD, "private.csv")
    climbing = os.path.relpath(outside, server.scratch / "app/tab/drop")
    client.drop({"earlier.csv": RECORD})
    for path in (
        outside,
        climbing,
        climbing.replace("/", "\\"),
        f"../{client.part['drop']}/earlier.csv",
    ):
        client.drop({name: NAMING[name].format(path)})
        said = client.show()
        assert "leads outside the files that were dropped" in said.get("error", said["text"])
        assert "K =" not in said.get("result", "")
    client.drop({name: NAMING[name].format("logs/private.csv"), "logs/private.csv": RECORD})
    assert "K =" in client.show()["result"]


def test_a_path_in_saved_work_or_in_the_table_reaches_nothing(client, write):
    outside = str(write(RECORD, "private.csv"))
    work = {"page": "well", "well": {"file": outside, "fields": SIZES}}
    client.drop({"w.zip": zipped({"slugcorr-work.json": json.dumps(work)})})
    assert "leads outside" in client.show()["error"]
    client.part.update(drop=os.path.dirname(outside), file="private.csv")  # noqa: PTH120
    assert "no longer has this file" in client.show()["error"]

    client.drop({"p.csv": "method,top,bottom,k\npiezometer,5,6,1e-5\n"})
    client.show()
    client.part["holes"][""]["rows"][0] |= {"k": "", "record": outside}
    assert "leads outside" in client.show()["faults"]["rows.0.record"]


def test_no_name_writes_outside_its_drop(client, server, tmp_path):
    for name in (
        "../../../escaped.csv",
        "..\\..\\..\\escaped.csv",
        str(tmp_path / "escaped.csv"),
        "C:\\escaped.csv",
    ):
        assert "leads outside" in client.drop({name: RECORD})["error"]
        assert "leads outside" in client.drop({"a.zip": zipped({name: RECORD})})["error"]
    assert not [*server.scratch.glob("escaped.csv"), *tmp_path.glob("escaped.csv")]


def test_a_link_in_a_zip_is_not_followed(client, write):
    link = zipfile.ZipInfo("log.csv")
    link.create_system, link.external_attr = 3, (stat.S_IFLNK | 0o777) << 16
    said = client.drop({"a.zip": zipped({link: str(write(RECORD, "private.csv"))})})
    assert said["error"].startswith("log.csv: ")


def test_confinement_ends_with_its_block(write):
    inside, outside = write("1", "in/a.csv"), write("2", "in too/b.csv")
    with confined(inside.parent), pytest.raises(InputError, match="leads outside"):
        read_bytes(outside)
    assert read_bytes(outside) == b"2"


def test_an_upload_has_the_size_limit_whether_or_not_it_declares_its_size(client, server):
    megabytes = (b"1" * 10**6 for _ in range(LARGEST_FILE // 10**6))
    chunked = (piece for pieces in (megabytes, [b"1"]) for piece in pieces)
    for body, headers in ((None, {"Content-Length": str(LARGEST_FILE + 1)}), (chunked, {})):
        drop = client.request("POST", "/drops")[1].decode()
        status, text = client.request("PUT", f"/drops/{drop}?name=huge.csv", body, **headers)
        assert (status, b"past the limit of 300 MB" in text) == (400, True)
        assert not list(server.scratch.glob(f"*/*/{drop}"))


def test_a_zip_has_the_size_limit_once_unpacked(client):
    with zipfile.ZipFile(
        stream := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1
    ) as archive:
        for number in range(31):
            archive.writestr(f"{number}.csv", bytes(10**7))
    assert (
        "unpacked, it is 310 MB, past the limit"
        in client.drop({"a.zip": stream.getvalue()})["error"]
    )
    many = zipped({f"{number}.csv": "" for number in range(5001)})
    assert "past the limit of 5000" in client.drop({"a.zip": many})["error"]


def test_two_tabs_share_nothing(client, connect):
    client.drop({"mine.csv": RECORD})
    key = client.show(**SIZES)["fit"]["key"]
    other = connect()
    other.work = client.work
    assert "no longer has this file" in other.show()["error"]
    assert "out of date" in other.job("curve", key=key, test=0)["error"]
    assert "curve" in client.job("curve", key=key, test=0)
    other.secret = "a guess"
    assert other.request("POST", "/drops")[0] == 410


@pytest.mark.skipif(os.name == "nt", reason="a test cannot press Ctrl+C in another console")
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_temporary_files_go_with_the_server_and_so_do_those_of_a_killed_one(
    start, connect, tmp_path, stop
):
    for name in ("slugcorr-app-killed", "slugcorr-app-running", "another program"):
        (tmp_path / name / "tab").mkdir(parents=True)
        if "running" not in name:
            os.utime(tmp_path / name, (0, 0))
    with start(tmp_path) as (address, process):
        connect(address).drop({"a.csv": RECORD})
        assert list(tmp_path.rglob("a.csv"))
        process.send_signal(stop)
        assert process.wait(120) == 0
    assert sorted(path.name for path in tmp_path.iterdir()) == [
        "another program",
        "slugcorr-app-running",
    ]


def test_a_port_that_is_taken_is_explained(server):
    words = [sys.executable, "-m", "slugcorr", "app", "--no-browser", "--port", str(server.port)]
    ended = subprocess.run(words, capture_output=True, text=True, timeout=120)
    assert (ended.returncode, "Leave out --port" in ended.stderr) == (2, True)


def test_without_the_extra_the_command_says_how_to_get_it():
    script = "import sys; sys.modules.update(starlette=None, uvicorn=None); from slugcorr.cli.main import main; main()"
    helped, refused = (
        subprocess.run([sys.executable, "-c", script, word], capture_output=True, text=True)
        for word in ("--help", "app")
    )
    assert (helped.returncode, "app " in helped.stdout) == (0, True)
    assert (refused.returncode, '".[app]"' in refused.stderr) == (2, True)
