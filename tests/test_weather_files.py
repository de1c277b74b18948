"""Weather as it is downloaded, against xarray and cfgrib. The GRIB runs and most NetCDF files are generated."""

import bz2
import io
import zipfile

import eccodes
import numpy as np
import pandas as pd
import pytest
import xarray as xr

GRID = {"Ni": 3, "Nj": 2, "iDirectionIncrementInDegrees": 1, "jDirectionIncrementInDegrees": 1}
GRID |= {"latitudeOfFirstGridPointInDegrees": 52, "latitudeOfLastGridPointInDegrees": 51}
GRID |= {"longitudeOfFirstGridPointInDegrees": 9, "longitudeOfLastGridPointInDegrees": 11}
RUN = pd.Timestamp("2024-06-01")
T2M = {"parameterCategory": 0, "parameterNumber": 0, "typeOfFirstFixedSurface": 103, "level": 2}


def message(keys, value, run=RUN, edition=2):
    handle = eccodes.codes_grib_new_from_samples(f"regular_ll_sfc_grib{edition}")
    times = {"dataDate": int(f"{run:%Y%m%d}"), "dataTime": run.hour * 100, "bitsPerValue": 24}
    for key, setting in (GRID | times | keys).items():
        eccodes.codes_set(handle, key, setting)
    eccodes.codes_set_values(handle, np.broadcast_to(np.asarray(value, float), 6).copy())
    data = eccodes.codes_get_message(handle)
    eccodes.codes_release(handle)
    return data


def flux(centre, number, kind, start, end):
    keys = {"centre": centre, "productDefinitionTemplateNumber": 8, "parameterCategory": 4, "parameterNumber": number}
    return keys | {"typeOfFirstFixedSurface": 1, "stepType": kind, "stepRange": f"{start}-{end}"}


def pooled(muskox, *arguments):
    done = muskox("weather", *arguments)
    table = pd.read_csv(io.StringIO(done.stdout), index_col=0, parse_dates=True).tz_localize(None)
    return table.rename(columns=lambda name: name.removeprefix("weather_")), done.stderr


def area_mean(field):
    return field.weighted(np.cos(np.radians(field.latitude))).mean(["latitude", "longitude"])


@pytest.mark.parametrize("centre", ["ecmf", "kwbc", "edzw"])
def test_each_centres_running_radiation_becomes_hourly(muskox, tmp_path, centre):
    hourly = np.random.default_rng(19).uniform(0, 800, 14)
    (tmp_path / "run").mkdir()
    for end in range(1, 15):
        reset = (end - 1) // 6 * 6
        mean = hourly[:end].mean()
        data = {
            "ecmf": [(flux(centre, 7, "accum", 0, end), mean * end * 3600)],
            "kwbc": [(flux(centre, 192, "avg", reset, end), hourly[reset:end].mean())],
            "edzw": [(flux(centre, 198, "avg", 0, end), 0.7 * mean), (flux(centre, 199, "avg", 0, end), 0.3 * mean)],
        }[centre]
        (tmp_path / f"run/{end}.grib2.bz2").write_bytes(bz2.compress(b"".join(message(*each) for each in data)))
    (tmp_path / "run/1.idx").write_text("an index")
    table, _ = pooled(muskox, "run", "--variables", "ssrd")
    assert list(table.index) == list(pd.date_range(RUN, periods=14, freq="h"))
    np.testing.assert_allclose(table.ssrd, hourly, atol=0.01)
    assert set(table.available_at) == {f"2024-06-01T0{8 if centre == 'ecmf' else 6}:00:00Z"}


def test_generated_runs_match_cfgrib(muskox, tmp_path):
    random = np.random.default_rng(19)
    runs = [RUN, RUN + pd.Timedelta("12h")]
    fields = [
        message(T2M | {"step": step}, random.uniform(270, 300, 6), run) for run in runs for step in range(0, 25, 3)
    ]
    (tmp_path / "runs.grib2").write_bytes(b"".join(fields))
    theirs = area_mean(xr.open_dataset(tmp_path / "runs.grib2", engine="cfgrib", indexpath="").t2m).to_dataframe()
    theirs = theirs.reset_index().sort_values(["valid_time", "time"])
    table, _ = pooled(muskox, "runs.grib2", "--arrives-after", "5h")
    assert list(table.index) == list(theirs.valid_time)
    assert list(pd.to_datetime(table.available_at).dt.tz_localize(None)) == list(theirs.time + pd.Timedelta("5h"))
    np.testing.assert_allclose(table.t2m, theirs.t2m, rtol=1e-6)


def test_a_reanalysis_in_grib_1_is_no_forecast(muskox, tmp_path):
    keys = {"setLocalDefinition": 1, "marsClass": "ea", "indicatorOfParameter": 169, "stepType": "accum"}
    hours = [message(keys | {"stepRange": f"{end - 1}-{end}"}, 3600 * end, edition=1) for end in (3, 6, 9)]
    (tmp_path / "era5.grib").write_bytes(b"".join(hours))
    table, _ = pooled(muskox, "era5.grib", "--variables", "ssrd")
    assert table.to_dict() == {"ssrd": {RUN + pd.Timedelta(hours=end - 1): end for end in (3, 6, 9)}}


def test_a_folder_of_runs_feeds_a_strict_backtest_and_the_late_run_does_not(muskox, tmp_path):
    times = pd.date_range("2024-01-01", "2024-02-20", freq="h")
    cold = pd.Series(np.random.default_rng(19).normal(0, 5, len(times) // 6 + 1).repeat(6)[: len(times)], times)
    (80 + 4 * cold).rename("price_eur_mwh").tz_localize("UTC").to_csv(tmp_path / "prices.csv", index_label="timestamp")
    (tmp_path / "runs").mkdir()
    for run in pd.date_range("2024-01-01", "2024-02-17"):
        fields = [
            message(T2M | {"step": step}, 280 - cold[run + pd.Timedelta(hours=step)], run) for step in range(0, 49, 6)
        ]
        (tmp_path / f"runs/{run:%Y%m%d}.grib2").write_bytes(b"".join(fields))
    command = ["backtest", "prices.csv", "--strict", "--model", "ridge", "--from", "2024-02-10", "--to", "2024-02-16"]
    command += ["--weather", "runs"]

    def error(*more):
        muskox(*command, "--region", "germany", "--forecasts", "out.csv", *more)
        forecasts = pd.read_csv(tmp_path / "out.csv", comment="#")
        return (forecasts.ridge - forecasts.actual).abs().mean()

    assert "--region" in muskox(*command, status=2).stderr
    assert error() < 0.5 * error("--arrives-after", "12h")


def test_damaged_grib_and_a_missing_library_are_named(muskox, tmp_path):
    (tmp_path / "cut.grib2").write_bytes(message(T2M, 280) + message(T2M, 280)[:-9])
    assert "message 2 is cut short" in muskox("weather", "cut.grib2", status=2).stderr
    assert "libeccodes0" in muskox("weather", "cut.grib2", status=2, env={"MUSKOX_ECCODES": "none.so"}).stderr
    (tmp_path / "ens.grib2").write_bytes(
        b"".join(message(T2M | {"productDefinitionTemplateNumber": 1, "number": n}, 280) for n in (1, 2))
    )
    assert "several members" in muskox("weather", "ens.grib2", status=2).stderr


def write_sums(path, sums, attributes, spacing=1):
    places = {"latitude": [52, 52 - spacing], "longitude": [9, 9 + spacing]}
    field = xr.DataArray(sums.rename_axis("valid_time")).expand_dims(places).transpose("valid_time", ...)
    field.assign_attrs(units="J m-2", **attributes).to_dataset(name="ssrd").to_netcdf(path)


ENDS = pd.date_range("2023-06-01 01:00", periods=72, freq="h")
SUNSHINE = pd.Series(np.maximum(0, 800 * np.sin((ENDS.hour - 4) / 16 * np.pi)) * np.repeat([1, 0.3, 0.6], 24), ENDS)
ECMWF = {"GRIB_stepType": "accum"}


@pytest.mark.parametrize("every", [1, 3, 6])
@pytest.mark.parametrize("product", ["era5", "land", "forecast"])
def test_the_period_of_a_sum_comes_from_its_product(muskox, tmp_path, product, every):
    sums = SUNSHINE * 3600
    stored = {"era5": sums, "land": sums.groupby(np.arange(72) // 24).cumsum(), "forecast": sums.cumsum()}[product]
    write_sums(tmp_path / "a.nc", stored[every - 1 :: every], ECMWF)
    table, _ = pooled(muskox, "a.nc", "--variables", "ssrd")
    length = 1 if product == "era5" else every
    expected = SUNSHINE.rolling(length).mean()[every - 1 :: every].shift(-length, "h")[int(product == "forecast") :]
    assert list(table.index) == list(expected.index)
    np.testing.assert_allclose(table.ssrd, expected, atol=0.01)


@pytest.mark.parametrize(("rule", "attributes"), [("3h", ECMWF), ("3h", {}), ("1d", ECMWF)])
def test_sums_of_ones_own_are_asked_about(muskox, tmp_path, rule, attributes):
    periods = (
        (SUNSHINE * 3600).shift(-1, "h").resample(rule.replace("d", "D"), label="left" if rule == "1d" else "right")
    )
    write_sums(tmp_path / "a.nc", periods.sum(), attributes)
    assert "--sums" in muskox("weather", "a.nc", "--variables", "ssrd", status=2).stderr
    table, _ = pooled(muskox, "a.nc", "--variables", "ssrd", "--sums", rule)
    assert table.index[0] == pd.Timestamp("2023-06-01")
    np.testing.assert_allclose(table.ssrd, periods.mean() / 3600, atol=0.01)


def test_files_of_one_variable_are_joined_also_from_a_zip_named_nc(muskox, tmp_path):
    with zipfile.ZipFile(tmp_path / "download.nc", "w") as archive:
        for name, part in (("b.nc", SUNSHINE[48:]), ("a.nc", SUNSHINE[:24])):
            write_sums(tmp_path / name, part * 3600, ECMWF)
            archive.write(tmp_path / name, name)
    table, said = pooled(muskox, "download.nc", "--variables", "ssrd")
    np.testing.assert_allclose(table.ssrd, [*SUNSHINE[:24], *SUNSHINE[48:]], atol=0.01)
    assert "has gaps" in said


def test_the_made_up_downloads(muskox, real_data, tmp_path):
    (tmp_path / "w").symlink_to(real_data / "weather/made-up")
    (tmp_path / "pool.jsh").write_text("""
        void show(String name, String... files) {
            var arrays = Stream.of(files).map(file -> variable("w/" + file, name)).toArray(LabelledArray[]::new);
            var table = griddedWeather(arrays).region(GERMANY).variables(name).pool().toTimeTable();
            IO.println(Arrays.toString(table.head(24).values("weather_" + name)));
        }
        show("ssrd", "era5_3hourly_ssrd.nc", "era5_3hourly_ssrd_later.nc");
        show("ssrd", "cds_download.zip");
        show("ssrd", "era5land_ssrd.nc");
        show("t2m", "lost.zarr");
        show("t2m", "lost0.zarr");
        IO.println(Double.isNaN(variable("w/nat.nc", "when").values().toDoubles()[0]));
    """)
    done = muskox("run", "pool.jsh")
    lines = done.stdout.splitlines()
    assert lines[:3] == [str([600.0] * 6), str([600.0] * 3), str([0.0] * 6 + [500.0] * 12 + [0.0] * 6)]
    assert lines[3] == lines[4]
    assert lines[5] == "true"
    assert done.stderr.count("50% of the place's points") == 2


def test_the_real_downloads(muskox, real_data, tmp_path):
    real = real_data / "weather/real"
    zipfile.ZipFile(real / "cds_zip_named.nc").extractall(tmp_path)
    months = xr.open_dataset(real / "2020_2021.nc").u100
    grib = {"engine": "cfgrib", "indexpath": ""}
    # Each version of ecCodes scales this level in its own way.
    odd_level = muskox("weather", real / "gfs.t12z*", status=2).stderr.split()[-1].rstrip(".")
    cases = [
        ("2020_2021.nc", "u100m", months.sel(expver=1).combine_first(months.sel(expver=5))),
        ("ERA5_example_data.nc", "ssrd", xr.open_dataset(real / "ERA5_example_data.nc").ssrd / 3600),
        ("cds_zip_named.nc", "tp", xr.open_dataset(tmp_path / "data_stream-oper_stepType-accum.nc").tp * 1000),
        ("monthly_integer_dates.nc", "tp", xr.open_dataset(real / "monthly_integer_dates.nc").tp * 1000 / 24),
        (
            "era5-single-level-scalar-time.grib",
            "t2m",
            xr.open_dataset(real / "era5-single-level-scalar-time.grib", **grib).t2m,
        ),
        (
            "ecmwf-ifs-oper-surface.grib2",
            "tcc",
            xr.open_dataset(real / "ecmwf-ifs-oper-surface.grib2", **grib, filter_by_keys={"shortName": "tcc"}).tcc,
        ),
        ("gfs.t12z*", odd_level, xr.open_dataset(next(real.glob("gfs.t12z*")), **grib).t),
    ]
    for name, variable, theirs in cases:
        table, _ = pooled(muskox, real / name, "--variables", variable)
        np.testing.assert_allclose(
            table[variable], np.atleast_1d(area_mean(theirs.astype(float))), rtol=1e-4, atol=1e-4, err_msg=name
        )
    assert '"unstructured_grid", which cannot be pooled' in muskox("weather", real / "test_icon.grib", status=2).stderr
