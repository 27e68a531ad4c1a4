import collections


def pytest_addoption(parser):
    parser.addoption("--cases", type=int, help="run only the last N cases of each test")


def pytest_collection_modifyitems(config, items):
    left = collections.Counter(item.function for item in items)
    most, kept = config.getoption("--cases"), []
    for item in items:
        if most is None or left[item.function] <= most:
            kept.append(item)
        left[item.function] -= 1
    items[:] = kept
