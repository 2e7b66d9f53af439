"""A server of the test's own, a client that speaks to it as the page does, and a browser."""

import http.client
import io
import json
import os
import threading
import zipfile
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote, urlsplit

import pytest

from sim import browsing
from slugcorr.cli.app_command import FRAMEWORK

REQUIRED = "SLUGCORR_REQUIRE_BROWSER"


def skip_or_fail(reason):
    if os.environ.get(REQUIRED):
        pytest.fail(f"{reason}, and {REQUIRED} is set")
    pytest.skip(reason)


class Server(NamedTuple):
    address: str
    scratch: Path

    @property
    def port(self):
        return urlsplit(self.address).port


@pytest.fixture(scope="session")
def start():
    """Start a server that has its temporary files in a given folder."""
    if not all(map(find_spec, FRAMEWORK)):
        skip_or_fail('needs the app: pip install ".[app]"')

    def start(scratch):
        own = dict.fromkeys(("TMPDIR", "TEMP", "TMP"), str(scratch))
        own |= {"OPENBLAS_NUM_THREADS": "1"}
        return browsing.served(os.environ | own)

    return start


@pytest.fixture(scope="session")
def server(start, tmp_path_factory):
    scratch = tmp_path_factory.mktemp("server")
    with start(scratch) as (address, _):
        yield Server(address, scratch)


class Client:
    """One tab. Its `work` follows what is dropped, as the page's does."""

    def __init__(self, address):
        self.port, self.secret, self.work = urlsplit(address).port, "", {}
        self.secret = self.request("POST", "/tab")[1].decode()

    def request(self, method, path, body=None, **headers):
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=120)
        try:
            connection.request(method, path, body, {"X-Tab": self.secret, **headers})
            response = connection.getresponse()
            self.headers = response.headers
            return response.status, response.read()
        finally:
            connection.close()

    def job(self, name, **more):
        """All that the job sent, as one dict. Its parts of the page are joined as `text`."""
        body = json.dumps({"work": self.work, "more": more})
        status, lines = self.request("POST", f"/jobs/{name}", body)
        assert status == 200, lines
        events = [json.loads(line) for line in lines.splitlines()]
        said = {key: value for event in events for key, value in event.items()}
        if "tables" in said:
            self.part.update(said["tables"])
        parts = (part for event in events for part in event.get("html", {}).values())
        return said | {"text": "".join(parts)}

    def drop(self, files, **more):
        drop = self.request("POST", "/drops")[1].decode()
        for name, content in files.items():
            content = content.encode() if isinstance(content, str) else content
            status, text = self.request("PUT", f"/drops/{drop}?name={quote(name)}", content)
            if status != 204:
                return {"error": text.decode()}
        said = self.job("open", drop=drop, **more)
        if "part" in (opened := said.get("opened", {})):
            self.work |= {"page": opened["page"], opened["page"]: opened["part"]}
            self.work["report"] = opened.get("report", self.work.get("report", {}))
        return said

    @property
    def part(self):
        return self.work[self.work["page"]]

    def show(self, **fields):
        self.part["fields"] |= fields
        return self.job(self.work["page"])

    def download(self, folder):
        """The zip, which is also unpacked into `folder`."""
        said = self.job("zip")
        assert "zip" in said, said
        content = self.request("GET", f"/drops/{said['zip']['drop']}/zip")[1]
        zipfile.ZipFile(io.BytesIO(content)).extractall(folder)
        return content


@pytest.fixture(scope="session")
def connect(server):
    return lambda address=server.address: Client(address)


@pytest.fixture
def client(connect):
    return connect()


@pytest.fixture(scope="session")
def files(cases):
    """The data of an example, by their paths in its folder."""

    def files(name):
        paths = (path for path in sorted((cases / name).rglob("*.*")) if path.suffix != ".md")
        return {path.relative_to(cases / name).as_posix(): path.read_bytes() for path in paths}

    return files


@pytest.fixture(scope="session")
def wait_until():
    def wait_until(condition):
        for _ in range(1200):
            if condition():
                return
            threading.Event().wait(0.1)
        pytest.fail("the condition never came about")

    return wait_until


@pytest.fixture(scope="module")
def browser():
    if not find_spec("playwright"):
        skip_or_fail('needs Playwright: pip install ".[test]"')
    if not browsing.browser_path():
        skip_or_fail(f"needs a browser on PATH: one of {', '.join(browsing.BROWSERS)}")
    with browsing.launched() as browser:
        yield browser


@pytest.fixture
def page(browser, server):
    """The app's page. A script's error, a breach of its policy or a request elsewhere fails."""
    faults, context = [], browser.new_context(viewport=browsing.SCREEN)
    own = (server.address, "data:", f"blob:{server.address}")
    context.on("request", lambda one: one.url.startswith(own) or faults.append(one.url))
    context.on("weberror", lambda one: faults.append(str(one.error)))
    context.on("console", lambda one: "Policy" in one.text and faults.append(one.text))
    page = context.new_page()
    browsing.visit(page, server.address)
    yield page
    context.close()
    assert not faults
