"""What a form states about its well, beside its readings.

`pairs` finds the labels and their values on a page, `labels` says what each means, and `details`
reads its numbers. `stated` and `rest` turn those into settings of the lowest rank, and `missing`
names whatever is still lacking.
"""
