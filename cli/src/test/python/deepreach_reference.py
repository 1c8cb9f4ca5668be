"""Writes DeepReach-style checkpoints, and what PyTorch's autograd makes of them.

Usage: deepreach_reference.py SITE.toml DIRECTORY
"""

import json
import os
import sys
import tomllib
from pathlib import Path
from typing import Any

import torch
from torch import Tensor, nn

STATE_MEAN = [0.0, 1.3, 0.0, 0.1]
STATE_VAR = [5.0, 1.5, 2.0, 2.2]
VALUE_MEAN, VALUE_VAR, VALUE_NORMTO = 0.2, 0.5, 0.02
NAMES = ["px", "pz", "vx", "vz"]


class Sine(nn.Module):
    def forward(self, angles: Tensor) -> Tensor:
        return torch.sin(30 * angles)


class Block(nn.Module):
    """Two of these around the layers give DeepReach's keys."""

    def __init__(self, net: nn.Module) -> None:
        super().__init__()
        self.net = net

    def forward(self, inputs: Tensor) -> Any:
        return self.net(inputs)


class Trap:
    """Makes a directory when Python loads it."""

    def __init__(self, path: Path) -> None:
        self.path = path

    def __reduce__(self) -> tuple[Any, ...]:
        return os.mkdir, (str(self.path),)


def siren(sizes: list[int]) -> nn.Module:
    layers = []
    for index, (fan_in, fan_out) in enumerate(zip(sizes, sizes[1:])):
        linear = nn.Linear(fan_in, fan_out)
        bound = 1 / fan_in if index == 0 else (6 / fan_in) ** 0.5 / 30
        nn.init.uniform_(linear.weight, -bound, bound)
        layers.append(nn.Sequential(linear) if fan_out == 1 else nn.Sequential(linear, Sine()))
    return Block(Block(nn.Sequential(*layers)))


def outside(box: list[float], position: Tensor) -> Tensor:
    gaps = torch.maximum(torch.tensor(box[::2]) - position, position - torch.tensor(box[1::2]))
    corner = (gaps > 0).all(dim=1)
    return torch.where(corner, (gaps**2).sum(dim=1).sqrt(), gaps.amax(dim=1))


def boundary(arena: dict[str, Any], state: Tensor, reach_avoid: bool) -> Tensor:
    """Positive where it is safe."""
    position, speed = state[:, :2], state[:, 2:].abs().amax(dim=1)
    terms = [outside(box, position) for box in arena["boxes_m"]]
    terms += [-outside(arena["x_m"] + arena["z_m"], position), arena["speed_mps"] - speed]
    if reach_avoid:
        terms += [-outside(arena["target_m"], position), arena["target_speed_mps"] - speed]
    return torch.stack(terms).amin(dim=0)


def case(
    arena: dict[str, Any], model: nn.Module, file: str, form: str, safe: str, order: list[int]
) -> dict[str, Any]:
    """Queries are [tau, state, parameters]. Two parameters move together, and others apart."""
    count = next(model.parameters()).shape[1] - 5
    mean = [STATE_MEAN[i] for i in order] + [0.75 + 0.1 * i for i in range(count)]
    var = [STATE_VAR[i] for i in order] + [0.8 + 0.2 * i for i in range(count)]
    query = torch.rand(40, 5 + (1 if count == 2 else count))
    query[:, 0] *= 5
    query[:, 1:5] = (2 * query[:, 1:5] - 1) * torch.tensor(STATE_VAR) + torch.tensor(STATE_MEAN)
    query.requires_grad_()
    tau, state = query[:, :1], query[:, 1:5]
    raw = torch.cat([state[:, order], query[:, 5:].expand(-1, count)], dim=1)
    inputs = torch.cat([tau, (raw - torch.tensor(mean)) / torch.tensor(var)], dim=1)
    output = model(inputs)[:, 0] * VALUE_VAR / VALUE_NORMTO
    sign = 1 if safe == "positive" else -1
    edge = sign * boundary(arena, state, reach_avoid=sign < 0)
    forms = {"exact": edge + tau[:, 0] * output, "diff": edge + output}
    value = sign * forms.get(form, output + VALUE_MEAN)
    flags = {
        "form": form,
        "safe": safe,
        "method": "naive" if sign > 0 else "paper",
        "t-max": 5,
        "state-order": ",".join(NAMES[i] for i in order),
        "state-mean": ",".join(map(str, mean)),
        "state-var": ",".join(map(str, var)),
        "value-mean": VALUE_MEAN,
        "value-var": VALUE_VAR,
        "value-normto": VALUE_NORMTO,
    }
    return {
        "file": file,
        "flags": [f"--{k}={v}" for k, v in flags.items()] + ([] if count else ["--parameter=1"]),
        "queries": query.tolist(),
        "values": value.tolist(),
        "gradients": torch.autograd.grad(value.sum(), query)[0][:, :5].tolist(),
    }


def main(site: Path, out: Path) -> None:
    torch.manual_seed(1)
    torch.set_num_threads(1)
    arena = tomllib.loads(site.read_text())["arena"]
    large = siren([9, 512, 512, 512, 512, 1])
    torch.save(large.state_dict(), out / "large.pth")
    cases = [
        case(arena, large, "large.pth", form, safe, [0, 1, 2, 3])
        for form in ("exact", "diff", "vanilla")
        for safe in ("positive", "negative")
    ]

    def small(file: str, model: nn.Module, saved: Any, **options: Any) -> None:
        torch.save(saved, out / file, **options)
        cases.append(case(arena, model.float(), file, "exact", "negative", [2, 0, 3, 1]))

    model = siren([7, 20, 20, 1])
    optimizer = torch.optim.Adam(model.parameters())
    model(torch.rand(7)).backward()
    optimizer.step()
    epoch = {"epoch": 9, "model": model.state_dict(), "optimizer": optimizer.state_dict()}
    small("epoch.pth", model, epoch | {"trap": Trap(out / "ran")})
    small("legacy.pth", model, epoch, _use_new_zipfile_serialization=False)
    small("protocol5.pth", model, epoch, pickle_protocol=5)
    small("parallel.pth", model, {f"module.{k}": v for k, v in model.named_parameters()})
    views = {k: torch.stack([-v.t(), v.t()])[1].t() for k, v in model.state_dict().items()}
    small("views.pth", model, views)
    for inputs, dtype in ((5, torch.half), (6, torch.bfloat16), (9, torch.double)):
        model = siren([inputs, 33, 1]).to(dtype)
        small(f"{dtype}.pth", model, model.state_dict())
    torch.save(model, out / "whole.pth")
    (out / "cases.json").write_text(json.dumps(cases))


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
