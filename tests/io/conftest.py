"""A simulated falling-head test, to be laid out on forms."""

import math
from io import BytesIO

import openpyxl
import pytest


class Test:
    """Hvorslev's exponential. Its dips are below a casing that stands 0.5 m above the ground."""

    __test__ = False
    K, WELL = 2e-6, {"top": 6.0, "bottom": 9.0, "casing_diameter": 0.05, "hole_diameter": 0.15}
    STATIC, STICK_UP = 3.1, 0.5
    LAG = 0.025**2 * math.asinh(3 / 0.15) / (2 * 3 * K)

    def rows(self, size=1.0, static=STATIC, until=2.2):
        times = range(0, int(until * self.LAG), 12)
        return [[t, round((static - 1.5 * math.exp(-t / self.LAG)) / size, 4)] for t in times]

    def text(self, title, heading="Time (s),Depth to water (m btoc)", **how):
        return "\n".join([title, heading, *(f"{t},{h}" for t, h in self.rows(**how))]) + "\n"


@pytest.fixture
def test():
    return Test()


@pytest.fixture
def workbook(write):
    """Save sheets of rows as xlsx, once `change` has had the book."""

    def workbook(change=lambda book: None, **sheets):
        book, content = openpyxl.Workbook(), BytesIO()
        book.remove(book.active)
        for title, rows in sheets.items():
            sheet = book.create_sheet(title)
            for row in rows:
                sheet.append([None if cell == "" else cell for cell in row])
        change(book)
        book.save(content)
        return write(content.getvalue(), "book.xlsx")

    return workbook
