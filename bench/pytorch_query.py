"""Times a network in PyTorch on one thread; see peer.py.

It is written in two ways, and each runs in eager mode and as frozen TorchScript. The weights need
no gradient.
"""

from typing import Any

import peer

torch = peer.require("torch")
Module: Any = torch.nn.Module


class Modules(Module):  # type: ignore[misc]
    """Linear layers."""

    def __init__(self, layers: peer.Layers) -> None:
        super().__init__()
        self.linears = [torch.nn.Linear(weight.shape[1], weight.shape[0]) for weight, _ in layers]
        for index, (linear, (weight, bias)) in enumerate(zip(self.linears, layers)):
            linear.weight.data, linear.bias.data = weight, bias
            self.add_module(str(index), linear.requires_grad_(False))

    def forward(self, points: Any) -> Any:
        for linear in self.linears[:-1]:
            points = torch.sin(linear(points))
        return self.linears[-1](points)


class Bare(Module):  # type: ignore[misc]
    """Bare matrix calls: addmv for one point, addmm for a batch."""

    def __init__(self, layers: peer.Layers, batch: bool) -> None:
        super().__init__()
        self.layers = [(w.t().contiguous() if batch else w, b) for w, b in layers]
        self.affine = (lambda b, w, x: torch.addmm(b, x, w)) if batch else torch.addmv

    def forward(self, points: Any) -> Any:
        for weight, bias in self.layers[:-1]:
            points = torch.sin(self.affine(bias, weight, points))
        weight, bias = self.layers[-1]
        return self.affine(bias, weight, points)


def query_of(model: Any, shape: list[int], gradient: bool) -> peer.Query:
    points = torch.full(shape, peer.INPUT, requires_grad=gradient)
    if not gradient:
        return lambda: (model(points),)
    one = torch.ones_like(model(points))

    def query() -> Any:
        value = model(points)
        return value, torch.autograd.grad(value, points, one)[0]

    return query


def variants(arrays: peer.Layers, points: int) -> dict[str, peer.Query]:
    torch.set_grad_enabled(points == 0)
    layers = [(torch.tensor(weight), torch.tensor(bias)) for weight, bias in arrays]
    inputs = arrays[0][0].shape[1]
    queries = {}
    model: Any
    for name, model, shape in (
        ("modules", Modules(layers), [max(points, 1), inputs]),
        ("bare calls", Bare(layers, points > 0), [points, inputs] if points else [inputs]),
    ):
        frozen = torch.jit.freeze(torch.jit.trace(model.eval(), torch.zeros(shape)))
        queries[f"eager {name}"] = query_of(model, shape, points == 0)
        queries[f"TorchScript {name}"] = query_of(frozen, shape, points == 0)
    return queries


if __name__ == "__main__":
    torch.set_num_threads(1)
    peer.main(str(torch.__version__), variants)
