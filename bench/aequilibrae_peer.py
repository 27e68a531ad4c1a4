"""Solves a TNTP study with AequilibraE, under a Python that has it. The job is a JSON file:

network, out, gap, threads, delay, iterations, and classes, each with name, trips, pce, scale,
toll_factor, distance_factor and banned (link numbers from 1).

Writes the flows and skims as JSON to `out`, with the seconds of the assignment alone.
"""

import json
import re
import sys
import time
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from aequilibrae.matrix import AequilibraeMatrix
from aequilibrae.paths import Graph, TrafficAssignment, TrafficClass

LEAST_TIME = 1e-9  # it refuses a time of zero
PARAMETERS: dict[str, dict[str, object]] = {
    "bpr": {"alpha": "b", "beta": "power"},
    "conical": {"alpha": "power", "beta": "conical_beta"},
    "akcelik": {"alpha": 15.0, "tau": 0.8, "length": "distance"},
}


def read_network(path: str) -> tuple[Any, int, bool]:
    header, body = Path(path).read_text().split("<END OF METADATA>")
    counts = dict(re.findall(r"<([A-Z ]+)>\s*(\d+)", header))
    rows = [line.replace(";", " ").split()[:9] for line in body.splitlines()]
    columns = ["a_node", "b_node", "capacity", "distance", "time", "b", "power", "speed", "toll"]
    links = pd.DataFrame([row for row in rows if row and row[0].isdigit()], columns=columns)
    links = links.astype(float).astype({"a_node": int, "b_node": int})
    links["time"] = links["time"].clip(lower=LEAST_TIME)
    links["conical_beta"] = (2 * links["power"] - 1) / (2 * links["power"] - 2)
    links["link_id"], links["direction"] = np.arange(1, len(links) + 1), 1
    return links, int(counts["NUMBER OF ZONES"]), int(counts["FIRST THRU NODE"]) > 1


def read_trips(path: str, zones: int, name: str, scale: float) -> Any:
    matrix = AequilibraeMatrix()
    matrix.create_empty(zones=zones, matrix_names=[name], memory_only=True)
    matrix.index[:] = np.arange(1, zones + 1)
    trips = np.zeros((zones, zones))
    for block in Path(path).read_text().split("Origin")[1:]:
        for destination, volume in re.findall(r"(\d+)\s*:\s*([\d.eE+-]+)", block):
            trips[int(block.split(maxsplit=1)[0]) - 1, int(destination) - 1] += float(volume)
    matrix.matrices[:, :, 0] = scale * trips
    matrix.computational_view([name])
    return matrix


def make_class(job: dict[str, Any], own: dict[str, Any]) -> Any:
    links, zones, closed = read_network(job["network"])
    links["fixed"] = own["toll_factor"] * links["toll"] + own["distance_factor"] * links["distance"]
    links.loc[links["link_id"].isin(own["banned"]), "fixed"] = 1e6
    graph = Graph()
    graph.network = links
    graph.prepare_graph(np.arange(1, zones + 1))
    graph.set_graph("time")
    graph.set_skimming(["time", "distance"] if job["skims"] else [])
    graph.set_blocked_centroid_flows(closed)
    trips = read_trips(own["trips"], zones, own["name"], own["scale"])
    made = TrafficClass(own["name"], graph, trips)
    made.set_pce(own["pce"])
    if links["fixed"].any():
        made.set_fixed_cost("fixed")
    return made


def main() -> None:
    job = json.loads(Path(sys.argv[1]).read_text())
    classes = [make_class(job, own) for own in job["classes"]]
    assignment = TrafficAssignment()
    assignment.set_classes(classes)
    assignment.set_vdf(job["delay"].upper())
    assignment.set_vdf_parameters(dict(PARAMETERS[job["delay"]]))
    assignment.set_capacity_field("capacity")
    assignment.set_time_field("time")
    assignment.set_algorithm("bfw")
    assignment.set_cores(job["threads"])
    assignment.max_iter, assignment.rgap_target = job["iterations"], float(job["gap"])
    start = time.perf_counter()
    assignment.execute()
    seconds = time.perf_counter() - start
    links = assignment.results().sort_index()
    result = {
        "seconds": seconds,
        "iterations": len(assignment.report()),
        "gap": assignment.assignment.rgap,
        "flow": links["PCE_tot"].tolist(),
        "classes": {own["name"]: links[own["name"] + "_tot"].tolist() for own in job["classes"]},
    }
    if job["skims"]:
        final = classes[0]._aon_results.skims
        result["skims"] = {name: final.matrix[name].tolist() for name in ("time", "distance")}
    Path(job["out"]).write_text(json.dumps(result))


if __name__ == "__main__":
    main()
