"""What the peers' scripts share: reading a network, timing its variants, and the output.

Each takes SECONDS, then pairs of NETWORK.safetensors and POINTS. With 0 points it times value and
input gradient at one point, and otherwise the values alone, in one batch.
"""

import importlib
import json
import math
import statistics
import sys
import time
from pathlib import Path
from typing import Any, Callable

PERIOD_NS = 20_000_000
INPUT = 0.25
SLICE_S = 0.05
LEAST_S = 4
Query = Callable[[], Any]
Layers = list[tuple[Any, Any]]


def require(name: str) -> Any:
    """Imports a library, or exits quietly so that another interpreter can be tried."""
    try:
        return importlib.import_module(name)
    except ImportError:
        sys.exit(3)


def read_layers(file: Path) -> Layers:
    """Weights and biases as NumPy arrays. The sine's frequency is folded into them."""
    numpy = require("numpy")
    data = file.read_bytes()
    start = 8 + int.from_bytes(data[:8], "little")
    header = json.loads(data[8:start])

    def tensor(name: str) -> Any:
        first, end = header[name]["data_offsets"]
        floats = numpy.frombuffer(data[start:][first:end], dtype="<f4")
        return floats.reshape(header[name]["shape"]).copy()

    count = sum(name.endswith(".bias") for name in header)
    return [(tensor(f"layers.{n}.weight"), tensor(f"layers.{n}.bias")) for n in range(count)]


def median_us(query: Query, seconds: float, period_ns: int) -> float:
    times = []
    end = time.monotonic() + seconds
    while time.monotonic() < end:
        if period_ns:
            time.sleep((period_ns - time.monotonic_ns() % period_ns) / 1e9)
        start = time.perf_counter_ns()
        query()
        times.append(time.perf_counter_ns() - start)
    return statistics.median(times) / 1000


def measure(queries: dict[str, Query], seconds: float) -> dict[str, Any]:
    """Times each way to write the query. The fastest counts, in its quietest slice of time."""
    for query in queries.values():
        for _ in range(100):
            query()
    times = dict.fromkeys(queries, math.inf)
    end = time.monotonic() + max(seconds, LEAST_S)
    while time.monotonic() < end:
        for mode, query in queries.items():
            times[mode] = min(times[mode], median_us(query, SLICE_S, 0))
    best = min(times, key=times.__getitem__)
    return {
        "mode": best,
        "us": times[best],
        "paced_us": median_us(queries[best], seconds, PERIOD_NS),
        "eager_us": times.get("eager modules"),
        "answer": [number for part in queries[best]() for number in part.flatten().tolist()],
    }


def main(version: str, variants: Callable[[Layers, int], dict[str, Query]]) -> None:
    results = [
        measure(variants(read_layers(Path(file)), int(points)), float(sys.argv[1]))
        for file, points in zip(sys.argv[2::2], sys.argv[3::2])
    ]
    print(json.dumps({"version": version, "networks": results}))
