import io
import json

import pandas as pd
import pytest
from conftest import ROOT

FOLDER = ROOT.parent / "shared/data/market"
EXPECTED = json.loads((FOLDER / "expected.json").read_text()) if FOLDER.is_dir() else {}
# The folder chronos holds a model's forecasts, and layouts has tests of its own.
FILES = [path for path in FOLDER.glob("*/*") if path.suffix != ".md" and path.parent.name not in ("chronos", "layouts")]
OTHERS = sorted({str(path.relative_to(FOLDER)) for path in FILES} - set(EXPECTED))


@pytest.mark.parametrize("name", EXPECTED or ["none"])
def test_gives_the_independently_computed_figures(muskox, real_market, name):
    expected = EXPECTED[name]
    values = pd.read_csv(io.StringIO(muskox("market", real_market / name).stdout), index_col=0)[expected["column"]]
    values = values.dropna()
    assert (len(values), values.index[0], values.index[-1]) == (expected["count"], expected["first"], expected["last"])
    assert values.mean() == pytest.approx(expected["mean"], abs=1e-4)
    assert (values.max(), values.idxmax()) == (expected["max"], expected["max_at"])


@pytest.mark.parametrize("name", OTHERS or ["none"])
def test_every_other_file_loads_or_says_why_not(muskox, real_market, name):
    if "ack_" in name:
        assert "No matching data found" in muskox("market", real_market / name, status=2).stderr
        return
    # The benchmark's files have 24 rows on every day and name no zone.
    done = muskox("market", real_market / name, *(["--tz", "UTC"] if name.startswith("epf/") else []))
    assert pd.read_csv(io.StringIO(done.stdout), index_col=0).count().max() >= 23
    assert ("EXAA" in done.stderr) == ("EXAA" in name)
