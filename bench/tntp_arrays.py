"""Reads a TNTP network and its trips as arrays."""

import gzip
import re
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

COLUMNS = "from", "to", "capacity", "length", "free_flow_time", "alpha", "beta", "speed", "toll"


def read(folder: Path, name: str) -> tuple[dict[str, str], str]:
    path = next(folder.glob(f"{name}.*"))
    text = (gzip.decompress if path.suffix == ".gz" else bytes)(path.read_bytes()).decode()
    header, body = text.split("<END OF METADATA>")
    return dict(re.findall(r"<(.*?)>(.*)", header)), re.sub("~.*", "", body)


def read_city(folder: Path, city: str) -> tuple[dict[str, Any], NDArray[Any], bool]:
    """The links, the trips, and whether traffic may pass through zones."""
    header, body = read(folder, f"{city}_net")
    rows = np.array([row.split()[:9] for row in body.split(";") if row.strip()], dtype=float)
    links: dict[str, Any] = dict(zip(COLUMNS, rows.T, strict=True))
    links |= {end: links[end].astype(int) for end in ("from", "to")}
    trips = np.zeros((int(header["NUMBER OF ZONES"]),) * 2)
    for block in read(folder, f"{city}_trips")[1].split("Origin")[1:]:
        origin, *cells = np.array(re.sub("[:;]", " ", block).split(), dtype=float)
        trips[int(origin) - 1, np.array(cells[::2], dtype=int) - 1] = cells[1::2]
    return links, trips, int(header["FIRST THRU NODE"]) == 1
