"""Everyone's followups by igraph's neighborhood_size.

Reads three files of 32-bit integers from a folder (each event's user, each arc's ends), writes the
counts by user beside them, and prints the fastest of some runs as JSON.
"""

import json
import sys
import time
from pathlib import Path

import igraph
import numpy as np

folder, repeats = Path(sys.argv[1]), int(sys.argv[2])
user, source, target = (np.fromfile(folder / name, dtype=np.uint32) for name in ("user", "source", "target"))
arcs = list(zip(source.tolist(), target.tolist()))

runs = []
for _ in range(repeats):
    began = time.perf_counter()
    graph = igraph.Graph(n=len(user), edges=arcs, directed=True)
    built = time.perf_counter()
    reached = graph.neighborhood_size(order=len(user), mode="out", mindist=1)
    ended = time.perf_counter()
    runs.append({"ms": 1000 * (ended - began), "searchMs": 1000 * (ended - built)})

np.bincount(user, weights=reached).astype(np.uint32).tofile(folder / "followups")
print(json.dumps(min(runs, key=lambda run: run["ms"])))
