"""--brief leaves out the longest cases, so that CI stays short. --quick leaves out much more."""

import importlib
import os
import re
from collections import Counter

LONGEST = [
    "test_published_linear_optima[planar1000]",
    "test_published_linear_optima[grid15]",
    "test_the_thesis_values_with_delays[grid/grid15",
    "test_with_lapack_the_files_do_not_depend_on_the_ranks[delay]",
    "test_scalapack_agrees_with_lapack[3]",
    "test_scalapack_agrees_with_lapack[6]",
    "test_large_cities[Philadelphia]",
    "test_a_thousand_places[pr1002]",
    "test_public_networks[model-energy]",
    "test_public_networks[scigrid-de]",
    "test_fair_is_held_to_its_limit",
]
# These install the product, start daemons or a browser, load PyPSA, or wait on the clock.
NOT_QUICK = {
    "energy_models",
    "cluster",
    "faults",
    "install",
    "launch",
    "report",
    "serve",
    "signals",
}
QUICK_CASES = 3  # of each test


def pytest_configure():
    """PyPSA imports netCDF4, which points HDF5 to plugins that are built for its own copy. Neither
    h5py nor the program can use those, whichever test comes first."""
    if "HDF5_PLUGIN_PATH" not in os.environ:
        importlib.import_module("netCDF4")
        os.environ.pop("HDF5_PLUGIN_PATH", None)


def pytest_addoption(parser):
    parser.addoption("--brief", action="store_true", help="leave out the longest cases")
    parser.addoption("--quick", action="store_true", help="run only the short tests")


def is_quick(item, cases):
    """Each start of several ranks takes a while, and a spoilt result is verified many times."""
    cases[item.path, item.originalname] += 1
    return (
        item.path.stem.removeprefix("test_") not in NOT_QUICK
        and not re.search("ranks|signal|scalapack|resum|retried", item.originalname)
        and "unnoticed" not in item.function.__code__.co_names
        and cases[item.path, item.originalname] <= QUICK_CASES
    )


def pytest_collection_modifyitems(config, items):
    if config.getoption("--brief"):
        items[:] = [item for item in items if not item.name.startswith(tuple(LONGEST))]
    if config.getoption("--quick"):
        cases = Counter()
        items[:] = [item for item in items if is_quick(item, cases)]
