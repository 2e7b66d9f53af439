"""Tables as people lay them out, read in one direction: bytes, cells, blocks, columns, clock.

`source` leads a file through `delimited` or `workbook` to `cells`, and on to `blocks`, which finds
the `headings`. `panels` parts tables that stand side by side, `columns` says what each column of
a record holds, and `numbers`, `stamps` and `clock` read them. `entries` serves plain lists.
`notes` finds the units that are stated outside the headings, and `doubts` refuses those that are
only hinted at.
"""
