"""Trip tables in OMX files that other programs wrote."""

import bz2

import h5py
import numpy as np
import pytest
from harness import case, refusal, solve, walras, with_little_memory
from roads import link, write_gmns

NETWORK = case("parallel")[0]
# The objective is 9 with the four trips from the first zone to the second; there is no way back.
TRIPS = np.array([[0.0, 4], [0, 0]])


def write(path, cells=TRIPS, zones=None, na=None, libver=None, **storage):
    with h5py.File(path, "w", libver=libver) as file:
        matrix = file.create_dataset("data/trips", data=cells, **storage)
        if na is not None:
            matrix.attrs["NA"] = na
        if zones:
            file["lookup/zone"] = zones
    return path


def objective(*words):
    return solve("traffic", *words, "--gap", 1e-12)["objective"]


@pytest.mark.parametrize(
    ("na", "kind"),
    [(-1, "i4"), ([99999.0], "f8"), (np.nan, "f8"), (999.9, "f4"), ("-1", "f8"), (b"99", "f8")],
)
def test_cells_with_the_na_value_hold_no_trips(tmp_path, na, kind):
    cells = np.where(TRIPS, TRIPS, np.array(na).astype(float)).astype(kind)
    file = write(tmp_path / "a.omx", cells, na=np.bytes_(na) if isinstance(na, bytes) else na)
    assert objective(NETWORK, file) == pytest.approx(9)
    assert "in 3 cells" in walras("traffic", NETWORK, file).stderr


def test_rows_count_from_zero_where_the_networks_zones_do(tmp_path):
    write_gmns(tmp_path, [link(0, 1, 3), link(1, 2, 5)], {})
    file = write(tmp_path / "a.omx", np.pad(TRIPS, (0, 1)))
    assert objective(tmp_path, file) == pytest.approx(4 * 3)
    assert "rows are zones 1 to 2" in walras("traffic", tmp_path, write(file)).stderr


def test_a_mapping_from_zero_for_a_network_from_one_is_named(tmp_path):
    file = write(tmp_path / "a.omx", zones=[0, 1])
    assert "numbers the zones from 0" in walras("traffic", NETWORK, file, expect=2).stderr
    assert objective(NETWORK, file, "--mapping", "none") == pytest.approx(9)


# Each is a filter's number, its settings, and the matrix as a chunk. The last two store its 32
# bytes as they are, behind the headers of c-blosc's chunk format and of RFC 8878.
CHUNKS = {
    "bzip2": (307, (9,), bz2.compress(TRIPS.tobytes())),
    "blosc2": (32026, (), b"never read"),
    "blosc": (
        32001,
        (2, 2, 8, 32),
        bytes.fromhex("02010208 20000000 20000000 30000000") + TRIPS.tobytes(),
    ),
    "zstd": (32015, (), bytes.fromhex("28b52ffd 2020 010100") + TRIPS.tobytes()),
}


def write_compressed(path, method):
    number, settings, chunk = CHUNKS[method]
    storage = {"compression": number, "compression_opts": settings, "allow_unknown_filter": True}
    write(path, None, shape=(2, 2), chunks=(2, 2), dtype="f8", **storage)
    with h5py.File(path, "r+") as file:
        file["data/trips"].id.write_direct_chunk((0, 0), chunk)
    return path


@pytest.mark.parametrize("method", ["bzip2", "blosc"])
def test_a_compression_is_read_or_without_its_plugin_named(tmp_path, monkeypatch, method):
    file = write_compressed(tmp_path / "a.omx", method)
    assert objective(NETWORK, file) == pytest.approx(9)
    monkeypatch.setenv("HDF5_PLUGIN_PATH", str(tmp_path))
    message = refusal("traffic", NETWORK, file)
    assert f"compressed with {method}," in message
    assert "install Debian's hdf5-" in message


def test_lzf_is_read(tmp_path):
    """HDF5 stores a chunk as it is if a filter gains nothing, so this matrix is larger."""
    file = write(tmp_path / "a.omx", np.pad(TRIPS, (0, 98)), compression="lzf", shuffle=True)
    assert objective(NETWORK, file) == pytest.approx(9)


def test_blosc2_is_named_with_its_remedy(tmp_path, monkeypatch):
    monkeypatch.setenv("HDF5_PLUGIN_PATH", str(tmp_path))
    message = refusal("traffic", NETWORK, write_compressed(tmp_path / "a.omx", "blosc2"))
    assert "with blosc2, and HDF5 finds no filter 32026 for that: set HDF5_PLUGIN_PATH" in message


def test_zstandard_is_read_and_its_damage_noticed(tmp_path):
    file = write_compressed(tmp_path / "a.omx", "zstd")
    assert objective(NETWORK, file) == pytest.approx(9)
    header = CHUNKS["zstd"][2][:6]
    file.write_bytes(file.read_bytes().replace(header, header[:5] + b"\x21"))
    assert "damaged" in refusal("traffic", NETWORK, file)


@pytest.mark.parametrize("libver", ["v108", "v110", "v114"])
def test_the_formats_of_newer_libraries_are_read(tmp_path, libver):
    more = {"compression": "gzip", "chunks": (1, 2), "libver": (libver, libver)}
    file = write(tmp_path / "a.omx", zones=["1", "2"], na=-1, **more)
    assert objective(NETWORK, file) == pytest.approx(9)


def test_a_format_that_is_too_new_is_named(tmp_path):
    """HDF5 2.0 has a new layout for compressed chunks."""
    file = write(tmp_path / "a.omx", compression="gzip", libver="latest")
    assert "format of a newer HDF5" in refusal("traffic", NETWORK, file)


def test_a_large_matrix_that_holds_little_takes_little_memory(tmp_path):
    storage = {"shape": (100000, 100000), "dtype": "f8", "chunks": (1, 1000)}
    file = write(tmp_path / "a.omx", None, **storage)
    with h5py.File(file, "r+") as opened:
        opened["data/trips"][0, 99999] = 1
    assert 'zone "100000"' in refusal("traffic", NETWORK, file, preexec_fn=with_little_memory)
