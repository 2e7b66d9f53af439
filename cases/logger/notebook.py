"""From a frame to K and a figure. The log is simulated."""

import pandas as pd

import slugcorr

frame = pd.read_csv("log.csv", comment="#", index_col=0, parse_dates=True)
well = {"top": 12, "bottom": 15, "casing_diameter": "50 mm", "hole_diameter": "150 mm"}
result = slugcorr.fit(frame, aquifer_top=12, aquifer_base=15, **well)
result.plot().figure.savefig("fit.png")
print(result)
