"""pandas DataFrames as sheets, so that they are read by the same rules as files."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from fishstats.methods import arguments
from fishstats.survey.errors import check_size
from fishstats.survey.reading.cells import Cells, Sheet, as_text, tidy
from fishstats.survey.reading.sources import Source


def read_frames(name: str, frames: pd.DataFrame | Mapping[str, pd.DataFrame]) -> list[Source]:
    """One DataFrame is like a text file, and a dict of them like a workbook with a sheet for each."""
    named = frames if isinstance(frames, Mapping) else {"": frames}
    for frame in named.values():
        arguments.instance("each value of a dict of tables", frame, (pd.DataFrame,), "a DataFrame")
    return [Source(name, [_sheet(name, tidy(str(sheet)), frame) for sheet, frame in named.items()])]


def _sheet(file: str, name: str, frame: pd.DataFrame) -> Sheet:
    # An index with a name is data, as after a groupby. One with none only numbers the rows.
    levels = [level for level in frame.index.names if level is not None and level not in frame.columns]
    frame = frame.reset_index(levels) if levels else frame
    check_size(file, *frame.shape)
    return Sheet(file, name, [_column(header, values) for header, values in frame.items()])


def _column(header: object, values: pd.Series) -> Cells:
    if values.dtype == np.float32:  # whose 12.3 would become 12.300000190734863
        values = values.astype("str").astype(float)
    try:
        codes, distinct = pd.factorize(values)
    except TypeError:  # cells that hold lists or the like
        codes, distinct = pd.factorize(values.astype("str"))
    title = " ".join(map(as_text, header if isinstance(header, tuple) else (header,))).strip()
    cells = Cells([title, "", *map(as_text, distinct.tolist())], np.concatenate([[0], codes + 2]))
    return cells.take(slice(None))
