"""Other publishers' layouts, as they come and as people save them again; old workbooks; the limits in a small heap."""

import csv
import datetime
import gzip
import io
import json

import pandas as pd
import pyarrow
import pyarrow.parquet
import pytest
import xlwt
from conftest import ROOT

FOLDER = ROOT.parent / "shared/data/market/layouts"
EXPECTED = json.loads((FOLDER / "expected.json").read_text()) if FOLDER.is_dir() else {}
OPTIONS = {"--tz": '.timeZone("{}")', "--zone": '.biddingZone("{}")', "--date-order": '.dayFirst("{}" == "day-first")'}


def has_expected_column(text, expected):
    table = pd.read_csv(io.StringIO(text), index_col=0, comment="#").select_dtypes("number")
    wanted = (expected["count"], expected["first"], expected["last"], expected["max_at"])
    columns = [table[name].dropna() for name in table if table[name].notna().any()]
    return any(
        (len(values), values.index[0], values.index[-1], values.idxmax()) == wanted
        and values.mean() == pytest.approx(expected["mean"], abs=1e-5)
        for values in columns
    )


@pytest.mark.parametrize("name", EXPECTED or ["none"])
def test_gives_the_expected_column(muskox, real_market, name):
    assert has_expected_column(muskox("market", FOLDER / name, *EXPECTED[name]["args"]).stdout, EXPECTED[name])


def saved_again(path):
    """The file's cells under other separators, encodings and titles."""
    if path.suffix == ".xlsx":
        rows = pd.read_excel(path, header=None, dtype=str).fillna("").to_numpy().tolist()
    else:
        data = path.read_bytes()
        text = data.decode("latin-1" if path.suffix in (".txt", ".xls") else "utf-8-sig")
        if path.suffix in (".json", ".xml"):
            return [text.encode("utf-16"), text.replace("\n", "\r\n").encode("utf-8-sig")]
        rows = list(
            csv.reader(
                text.splitlines(), delimiter=max(";\t,", key=lambda mark: text.count(mark) * (1 + 9 * (mark != ",")))
            )
        )
    titles = [["Market data, for internal use"], ["Exported", "2026-02-17 09:30"], []]
    copies = []
    for separator, encoding, top in [
        (",", "cp1252", titles),
        (";", "utf-8-sig", []),
        ("\t", "utf-16", titles),
        ("|", "utf-8", []),
    ]:
        out = io.StringIO()
        csv.writer(out, delimiter=separator).writerows(top + rows)
        copies.append(out.getvalue().encode(encoding))
    return copies


def test_other_separators_encodings_and_titles_change_nothing(muskox, real_market, tmp_path):
    lines = []
    for name, expected in EXPECTED.items():
        arguments = iter(expected["args"])
        options = "".join(OPTIONS[flag].format(value) for flag, value in zip(arguments, arguments, strict=True))
        for number, data in enumerate(saved_again(FOLDER / name)):
            (tmp_path / f"{number}-{name}.dat").write_bytes(data)
            lines.append(f'marketReader(){options}.read("{number}-{name}.dat").write("{number}-{name}.out.csv");')
    (tmp_path / "Again.java").write_text("import static dev.muskox.Muskox.*;\nvoid main() {\n" + "\n".join(lines) + "}")
    muskox("run", "Again.java")
    results = sorted(tmp_path.glob("*.out.csv"))
    assert len(results) == len(lines) > 100
    assert [path.name for path in results if not has_expected_column(path.read_text(), EXPECTED[path.name[2:-8]])] == []


def write_old_workbook(path):
    book = xlwt.Workbook()
    book.add_sheet("Notes").write(0, 0, "Generated prices")
    sheet = book.add_sheet("Prices")
    sheet.write(0, 0, "Time")
    sheet.write(0, 1, "Price [EUR/MWh]")
    for hour in range(6):
        sheet.write(hour + 1, 0, datetime.datetime(2024, 7, 1, hour), xlwt.easyxf(num_format_str="DD.MM.YYYY hh:mm"))
        sheet.write(hour + 1, 1, 0.1 + hour * 0.1)
    book.save(path)


def test_an_old_workbook(muskox, tmp_path):
    write_old_workbook(tmp_path / "old.xls")
    done = muskox("market", "old.xls")
    assert done.stdout.splitlines()[::3] == [
        "timestamp,price_eur_mwh",
        "2024-07-01T00:00:00Z,0.3",
        "2024-07-01T03:00:00Z,0.6",
    ]
    assert done.stderr == ""


def test_explain_and_the_options_for_a_shape(muskox, tmp_path):
    rows = [f"2024-01-15,{hour},{level},{hour + level},0" for hour in range(1, 25) for level in (0.25, 0.75)]
    (tmp_path / "a.csv").write_text("\n".join(["d,n,level,value,junk", *rows]))
    named = [
        "--time",
        "d,n",
        "--keys",
        "level",
        "--values",
        "value",
        "--unit",
        "USD/MWh",
        "--market-tz",
        "America/Chicago",
    ]
    said = muskox("market", "a.csv", *named, "--gate-closure", "10:00", "--explain").stdout
    for part in ('2 series told apart by "level"', "America/Chicago", '"junk"', "price_0_25_usd_mwh", "at 11:00"):
        assert part in said
    assert "2024-01-15T06:00:00Z,1.25,1.75" in muskox("market", "a.csv", *named).stdout


def test_a_file_past_a_limit_is_refused_by_its_name_in_a_small_heap(muskox, tmp_path):
    row = b"2024-01-01" + b",1" * 999 + b"\n"
    with open(tmp_path / "cells.csv", "wb") as file:
        file.writelines([row] * 100_100)
    with gzip.open(tmp_path / "large.csv.gz", "wb", compresslevel=1) as file:
        file.writelines(b"".join(b"%d" % (n * 7919) + b" " * 900 + b"\n" for n in range(1200)) for _ in range(500))
    page = pyarrow.table({"time": ["x" * (129 << 20)]})
    pyarrow.parquet.write_table(page, tmp_path / "page.parquet", use_dictionary=False, write_statistics=False)
    limits = {"cells.csv": "100,000,000 cells", "large.csv.gz": "512 MB", "page.parquet": "128 MB for a Parquet page"}
    for name, limit in limits.items():
        assert limit in muskox("market", name, status=2, env={"MUSKOX_JAVA_OPTIONS": "-Xmx512m"}).stderr
        (tmp_path / name).unlink()
