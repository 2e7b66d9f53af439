"""The logger formats, in the order in which a file is tried against them."""

from slugcorr.io.loggers import campbell, datalogger, hobo, insitu, solinst

LOGGERS = (
    campbell.TOA5,
    solinst.XLE,
    insitu.HTML,
    datalogger.DATALOGGER,
    solinst.CSV,
    insitu.CSV,
    hobo.CSV,
)
