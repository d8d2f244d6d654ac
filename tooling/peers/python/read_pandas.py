"""pandas.read_csv with its defaults, without the import."""

import pandas as pd
from side import seconds_each, serve, settings

file = settings()["file"]
frame = pd.read_csv(file)
check = [len(frame), float(frame["reward"].sum())]
del frame
serve(lambda: seconds_each(lambda: pd.read_csv(file), least=0), check, pd.__version__)
