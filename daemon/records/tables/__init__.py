"""Tables as loggers and spreadsheets save them. One reader serves traces, bench points and budgets' tables.

    cells     what a file becomes: sheets of rows of text
    sheets    bytes -> rows of text: encodings, separators, workbooks, limits
    layout    rows -> the header, its units, and the rows of data
    units     a heading -> its name and unit
    headings  a heading -> what it may stand for, by the names in `config/quantities.yaml`
    columns   headings -> the quantities of a trace
    numerals  a cell -> a number
    times     a cell -> seconds
    timing    the columns of time -> each row's moment
    named     headings -> a caller's own quantities

How a file spells things is learnt from its first rows; the rest is read as a stream.
"""

from .named import Row, read_table

__all__ = ["Row", "read_table"]
