"""Stores and chunks that other implementations wrote, read through "muskox zarr"."""

import json
import math

import numpy as np
import pytest


@pytest.fixture(scope="module")
def data(real_data):
    return real_data / "zarr"


@pytest.fixture
def dump(muskox):
    def run(*paths):
        lines = muskox("zarr", "dump", *paths).stdout.rstrip("\n").split("\n")
        return {array["path"]: array for array in map(json.loads, lines)}

    return run


def wrap(folder, chunk, dtype, count, codec):
    """A Zarr 2 array whose only chunk is this file."""
    folder.mkdir(parents=True)
    metadata = {"zarr_format": 2, "shape": [count], "chunks": [count], "dtype": dtype, "order": "C"}
    (folder / ".zarray").write_text(
        json.dumps({**metadata, "fill_value": None, "compressor": None, "filters": [codec]})
    )
    (folder / "0").symlink_to(chunk)
    return str(folder)


def test_zarrita(data, dump):
    expected = json.loads((data / "zarrita/expected.json").read_text())
    found = dump(*(data / "zarrita" / name for name in expected))
    assert len(found) == len(expected) == 77
    for name, wanted in expected.items():
        array = found[str(data / "zarrita" / name)]
        assert array["shape"] == wanted["shape"], name
        lossy = "fixedscaleoffset" in name
        assert array["values"] == (pytest.approx(wanted["values"]) if lossy else wanted["values"]), name


def test_zips_equal_their_folders(data, dump):
    zips = sorted(data.glob("zarrita/*/*.zip"))
    assert len(zips) == 5
    folder = dump(*data.glob("zarrita/*/data.zarr"))
    for file in zips:
        zipped = {path.rpartition(".zip/")[2].removeprefix("data.zarr/"): array for path, array in dump(file).items()}
        common = [name for name in zipped if str(file.parent / "data.zarr" / name) in folder]
        assert len(common) > 20
        for name in common:
            assert zipped[name]["values"] == folder[str(file.parent / "data.zarr" / name)]["values"]


def test_zarrs_codecs(data, dump, muskox):
    stores = sorted(data.glob("zarrs/v*/*.zarr"))
    unsupported = [store for store in stores if store.name.split("_")[1].removesuffix(".zarr") in ("zfpy", "pcodec")]
    for path, array in dump(*(store for store in stores if store not in unsupported)).items():
        assert (array["shape"], array["values"]) == ([10, 10], list(range(100))), path
    assert len(unsupported) == 6
    for store in unsupported:
        name = "zfpy" if "zfpy" in store.name else "pcodec"
        assert f'{name}" is not supported' in muskox("zarr", "dump", store, status=2).stderr


def test_zarrs_types(data, dump):
    folder = data / "zarrs"
    found = dump(*folder.glob("zarr_python_compat/*"), *folder.glob("codec/bitround/*"), folder / "issue_287.zarr")
    values = {path.rpartition("/")[2].removesuffix(".zarr"): array["values"] for path, array in found.items()}
    cities = (folder / "cities.csv").read_text(encoding="utf-8").splitlines()
    nat = np.iinfo(np.int64).min
    expected = {
        **dict.fromkeys(["adler32", "fletcher32"], list(range(10_000))),
        **dict.fromkeys(["cities_v2", "cities_v3"], cities),
        **{f"fixed_length_utf32_{kind}": ["abc", "🎉", "hi", "te", ""] for kind in ["v2_be", "v2_le", "v3_le"]},
        **dict.fromkeys(["str_v2_fv_0", "str_v2_fv_null"], ["a", "bb", "", "", ""]),
        "v3_bytes": ["New York", "Los Angeles", "Chicago"],
        "bool_v2_fv_null": [True, False, False, False, False],
        "int_v2_fv_null": [42, 123, 0, 0, 0],
        "float_v2_fv_null": pytest.approx([3.14, 2.71, 0, 0, 0]),
        "bitround_uint8": [0, 1, 10, 12, 96, 128, 192, 192, 224, 224],
        "bitround_float32": pytest.approx(
            [0, 0.1015625, 1.25, 12, 120, 1280, math.nan, math.inf, -math.inf], nan_ok=True
        ),
        "collection": ["collection_a", "collection_b", "collection_c"],
        "date": np.arange("2023-01-01", "2023-01-04", dtype="M8[D]").astype("M8[ms]").astype(int).tolist(),
    }
    times = np.array(["1970-01-01", "NaT", "2005-02-03", "2005-02-03T04:05", "2005-02-03T04:05:06", "NaT"], "M8[s]")
    spans = np.array([8760 * 3600, 14 * 86400, 3 * 86400, 4 * 3600, 300, 6, 7, 8, 9, 0, nat], "m8[s]")
    for name in values:
        if "64[" in name:
            # The first span does not fit 64 bits of picoseconds.
            first = int(name == "timedelta64[ps]")
            values[name] = values[name][first:]
            expected[name] = (times if name.startswith("date") else spans)[first:].astype(name).astype(int).tolist()
    assert values.pop("bbox")[0].startswith("POLYGON")
    assert values.keys() == expected.keys()
    for name, wanted in expected.items():
        assert values[name] == wanted, name


def test_numcodecs(data, dump, tmp_path):
    expected = {}
    for number, chunk in enumerate(sorted(data.glob("numcodecs/**/encoded.*.dat"))):
        codec = json.loads((chunk.parent / "config.json").read_text())
        (source,) = chunk.parent.parent.glob(f"array.{chunk.name.split('.')[1]}.*")
        if source.suffix == ".json":
            values = np.array(json.loads(source.read_text())["valuesInEncodedOrder"], object)
        else:
            values = np.load(source).ravel("K")
        digits = codec.get("digits", math.log10(codec["scale"]) if "scale" in codec else None)
        store = wrap(tmp_path / str(number), chunk, values.dtype.str, values.size, codec)
        expected[store] = (chunk, values, digits)
    assert len(expected) > 500
    for store, array in dump(*expected).items():
        chunk, values, digits = expected[store]
        if values.dtype.kind in "SUO":
            assert array["values"] == [text.decode() if isinstance(text, bytes) else text for text in values], chunk
        elif digits is not None or "/delta/" in str(chunk) or "/astype/" in str(chunk):
            np.testing.assert_allclose(
                array["values"], values, 1e-6, 1.5 * 10.0 ** -(6 if digits is None else digits), err_msg=str(chunk)
            )
        else:
            np.testing.assert_array_equal(np.array(array["values"], values.dtype), values, str(chunk))


def test_c_blosc(data, dump, tmp_path):
    frames = sorted(data.glob("c-blosc/*.cdata"))
    found = dump(*(wrap(tmp_path / frame.name, frame, "<i4", 1_000_000, {"id": "blosc"}) for frame in frames))
    assert len(found) == 29
    expected = list(range(1_000_000))
    assert [path for path, array in found.items() if array["values"] != expected] == []


def test_gfs_template(data, dump, muskox):
    store = data / "gfs-template/latest.zarr"
    assert "temperature_2m" in muskox("zarr", "info", store).stdout
    latitudes, scalar = dump(store / "latitude", store / "spatial_ref").values()
    assert latitudes["values"] == np.linspace(90, -90, 721).tolist()
    assert scalar["shape"] == []
    assert "hierarchy.zarr" in muskox("zarr", "info", data / "zarrs/hierarchy.zarr").stdout


def test_bcsd_is_the_same_in_three_formats(data, dump):
    for array in dump(
        *(data / "real-bcsd" / name / "pr" for name in ["bcsd.zarr", "bcsd_obs_1999.nc", "bcsd_v3.zarr.zip"])
    ).values():
        values = np.array(array["values"])
        assert array["shape"] == [12, 33, 81]
        assert (values < 1e19).sum() == 24_960
        assert values[values < 1e19].mean() == pytest.approx(101.26432891942274)
