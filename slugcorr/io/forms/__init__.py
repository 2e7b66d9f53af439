"""What a form states about its well, beside its readings.

`page` finds the `pairs` of labels and values in each of the `layouts`, `labels` says what they
mean, and `details` reads their `amounts`. `wells` keeps those of the well that is read.
`dimensions`, `rest`, `pumping` and `boreholes` turn them into what is `stated`, `merging` lays the
user's settings over that, and `missing` names whatever is still lacking.
"""
