"""Check that a wheel has one import name, its type marker, and every table and example."""

import sys
import zipfile
from pathlib import Path

checkout, names = Path(__file__).parents[1], set(zipfile.ZipFile(sys.argv[1]).namelist())
data = [*checkout.glob("tables/*"), *checkout.glob("cases/**/*.*")]
wanted = {f"slugcorr/data/{path.relative_to(checkout).as_posix()}" for path in data}
missing = (wanted | {"slugcorr/py.typed", "slugcorr/__init__.pyi"}) - names
stray = {name for name in names if not name.startswith(("slugcorr/", "slugcorr-"))}
if missing or stray:
    sys.exit(f"missing from the wheel: {sorted(missing)}; stray in it: {sorted(stray)}")
