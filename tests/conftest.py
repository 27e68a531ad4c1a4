"""--brief leaves out the longest cases, so that CI stays short."""

LONGEST = [
    "test_published_linear_optima[planar1000]",
    "test_published_linear_optima[grid15]",
    "test_the_thesis_values_with_delays[grid/grid15",
    "test_with_lapack_the_files_do_not_depend_on_the_ranks[delay]",
    "test_scalapack_agrees_with_lapack[3]",
    "test_scalapack_agrees_with_lapack[6]",
    "test_large_cities[Philadelphia]",
    "test_a_thousand_places[pr1002]",
    "test_fair_is_held_to_its_limit",
]


def pytest_addoption(parser):
    parser.addoption("--brief", action="store_true", help="leave out the longest cases")
    parser.addoption("--quick", action="store_true", help="run only the short tests")


def pytest_collection_modifyitems(config, items):
    if config.getoption("--brief"):
        items[:] = [item for item in items if not item.name.startswith(tuple(LONGEST))]
