"""In-Situ TROLL: Win-Situ's csv and VuSitu's html. Their "Depth" is the sensor's."""

from html.parser import HTMLParser

from slugcorr.core.errors import InputError
from slugcorr.io.files import decode
from slugcorr.io.loggers.base import Logger, table_of, with_sensor_depth
from slugcorr.io.tabular.blocks import Block
from slugcorr.io.tabular.cells import sort_rows


class _Report(HTMLParser):
    """Collects the rows of the classes "dataHeader" and "data", each with its line."""

    def __init__(self) -> None:
        super().__init__()
        self.rows: dict[str, list[tuple[int, list[str]]]] = {"dataHeader": [], "data": []}
        self._cells: list[str] | None = None

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "tr":
            self._cells = None
            for kind in self.rows.keys() & (dict(attrs).get("class") or "").split():
                self._cells = []
                self.rows[kind].append((self.getpos()[0], self._cells))
        elif tag in ("td", "th") and self._cells is not None:
            self._cells.append("")

    def handle_endtag(self, tag: str) -> None:
        if tag == "tr":
            self._cells = None

    def handle_data(self, data: str) -> None:
        if self._cells:
            self._cells[-1] += data


def _read_html(content: bytes) -> Block:
    report = _Report()
    try:
        report.feed(decode(content)[0])
    except AssertionError:  # how the standard parser refuses a malformed declaration
        raise InputError("its HTML is damaged. Export it again from VuSitu.") from None
    headers = [cells for _, cells in report.rows["dataHeader"]]
    if not headers or any(cells != headers[0] for cells in headers):
        raise InputError("it does not hold exactly one table of readings. Export one log.")
    return table_of(headers[0], list(sort_rows(report.rows["data"])))


HTML = Logger("In-Situ html", r"<[^>]{0,200}\bisi-[a-z]+", _read_html, with_sensor_depth)
CSV = Logger(
    "In-Situ csv",
    r"^\W*(application|device( model)?)\W+.{0,20}(win-?situ|vusitu|troll)",
    annotate=with_sensor_depth,
)
