"""Times PyTorch's value and input gradient for one point, on one thread, and prints JSON.

Usage: pytorch_query.py SECONDS NETWORK.safetensors...

Each network is written in two ways, and each runs in eager mode and as frozen TorchScript. The
fastest counts. The sine's frequency is folded into the weights, and they need no gradient.
"""

import json
import statistics
import sys
import time
from pathlib import Path
from typing import Any, Callable

import torch
from torch import Tensor, nn

PERIOD_NS = 20_000_000
Layers = list[tuple[Tensor, Tensor]]
Query = Callable[[], tuple[Tensor, Tensor]]


class Modules(nn.Module):
    """Linear layers, on a batch of one."""

    def __init__(self, layers: Layers) -> None:
        super().__init__()
        self.linears = [nn.Linear(weight.shape[1], weight.shape[0]) for weight, _ in layers]
        for index, (linear, (weight, bias)) in enumerate(zip(self.linears, layers)):
            linear.weight.data, linear.bias.data = weight, bias
            self.add_module(str(index), linear.requires_grad_(False))

    def forward(self, point: Tensor) -> Any:
        for linear in self.linears[:-1]:
            point = torch.sin(linear(point))
        return self.linears[-1](point)


class Addmv(nn.Module):
    """Bare matrix-vector calls."""

    def __init__(self, layers: Layers) -> None:
        super().__init__()
        self.layers = layers

    def forward(self, point: Tensor) -> Tensor:
        for weight, bias in self.layers[:-1]:
            point = torch.sin(torch.addmv(bias, weight, point))
        weight, bias = self.layers[-1]
        return torch.addmv(bias, weight, point)


def read_layers(file: Path) -> Layers:
    data = bytearray(file.read_bytes())
    start = 8 + int.from_bytes(data[:8], "little")
    header = json.loads(data[8:start])

    def tensor(name: str) -> Tensor:
        first, end = header[name]["data_offsets"]
        floats = torch.frombuffer(data[start:][first:end], dtype=torch.float32)
        return floats.reshape(header[name]["shape"]).clone()

    count = sum(name.endswith(".bias") for name in header)
    return [(tensor(f"layers.{n}.weight"), tensor(f"layers.{n}.bias")) for n in range(count)]


def query_of(model: Callable[[Tensor], Tensor], shape: list[int]) -> Query:
    point = torch.full(shape, 0.25, requires_grad=True)
    one = torch.ones_like(model(point))

    def query() -> tuple[Tensor, Tensor]:
        value = model(point)
        return value, torch.autograd.grad(value, point, one)[0]

    return query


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


def measure(file: Path, seconds: float) -> dict[str, Any]:
    layers = read_layers(file)
    inputs = layers[0][0].shape[1]
    jit: Any = torch.jit
    queries = {}
    for name, model, shape in (
        ("modules", Modules(layers), [1, inputs]),
        ("addmv", Addmv(layers), [inputs]),
    ):
        frozen = jit.freeze(jit.trace(model.eval(), torch.zeros(shape)))
        queries[f"eager {name}"] = query_of(model, shape)
        queries[f"TorchScript {name}"] = query_of(frozen, shape)
    for query in queries.values():
        for _ in range(100):
            query()
    times = {mode: median_us(query, seconds / 4, 0) for mode, query in queries.items()}
    best = min(times, key=times.__getitem__)
    value, gradient = queries[best]()
    return {
        "mode": best,
        "us": times[best],
        "paced_us": median_us(queries[best], seconds, PERIOD_NS),
        "eager_us": times["eager modules"],
        "answer": value.flatten().tolist() + gradient.flatten().tolist(),
    }


if __name__ == "__main__":
    torch.set_num_threads(1)
    results = [measure(Path(file), float(sys.argv[1])) for file in sys.argv[2:]]
    print(json.dumps({"version": str(torch.__version__), "networks": results}))
