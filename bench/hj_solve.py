"""Solves SolverPeer's game with hj_reachability at each accuracy, and prints times and errors.

Usage: hj_solve.py GAME_JSON DIRECTORY, which holds the boundary values and our solution.

The state is [px, pz, vx, vz], and wind acts on all four. With walls alone the exact value is the
distance to a wall less the travel under full braking. Errors are taken where that is between 0 and
0.3 m and below the boundary value, since a filter acts there.
"""

import json
import sys
import time
from typing import Any

import peer

np = peer.require("numpy")
hj = peer.require("hj_reachability")
jnp = peer.require("jax.numpy")
Dynamics: Any = hj.ControlAndDisturbanceAffineDynamics


class PointMass(Dynamics):  # type: ignore[misc]
    """The last two methods replace the library's general ones, which more than halves its time."""

    def __init__(self, push: Any, wind: float) -> None:
        self.push, self.wind = push, wind
        super().__init__(
            "max",
            "min",
            hj.sets.Box(*jnp.array(push).T),
            hj.sets.Box(jnp.full(4, -wind), jnp.full(4, wind)),
        )

    def open_loop_dynamics(self, state: Any, _: Any) -> Any:
        return jnp.array([state[2], state[3], 0.0, 0.0])

    def control_jacobian(self, _state: Any, _: Any) -> Any:
        return jnp.eye(4)[:, 2:]

    def disturbance_jacobian(self, _state: Any, _: Any) -> Any:
        return jnp.eye(4)

    def hamiltonian(self, state: Any, _time: Any, _value: Any, slope: Any) -> Any:
        total = -self.wind * (abs(slope[0]) + abs(slope[1]) + abs(slope[2]) + abs(slope[3]))
        for axis, (least, most) in enumerate(self.push):
            control = jnp.maximum(slope[2 + axis] * least, slope[2 + axis] * most)
            total += slope[axis] * state[2 + axis] + control
        return total

    def partial_max_magnitudes(self, state: Any, *_: Any) -> Any:
        pushes = [max(-least, most) + self.wind for least, most in self.push]
        return jnp.array([abs(state[2]) + self.wind, abs(state[3]) + self.wind, *pushes])


def exact_value(game: Any, states: Any) -> Any:
    value = np.inf
    for axis in range(2):
        for side, sign in enumerate((-1, 1)):
            distance = sign * (game["walls"][axis][side] - states[..., axis])
            closing = np.maximum(0, sign * states[..., 2 + axis] + game["wind"])
            braking = abs(game["push"][axis][1 - side]) - game["wind"]
            seconds = np.minimum(game["horizon"], closing / braking)
            value = np.minimum(value, distance - closing * seconds + braking * seconds**2 / 2)
    return value


def main(game: Any, directory: str) -> None:
    def read(name: str) -> Any:
        quanta = np.fromfile(f"{directory}/{name}", ">i2").reshape(game["nodes"], order="F")
        return quanta.astype("float32") * game["quantum"]

    domain = hj.sets.Box(jnp.array(game["low"]), jnp.array(game["high"]))
    grid = hj.Grid.from_lattice_parameters_and_boundary_conditions(domain, tuple(game["nodes"]))
    dynamics = PointMass(game["push"], game["wind"])
    start = read("start")
    exact = exact_value(game, np.asarray(grid.states))
    scored = (exact >= 0) & (exact <= 0.3) & (exact < start - 0.01)

    def error_mm(values: Any) -> float:
        return 1000 * float(np.sqrt(np.mean((np.asarray(values) - exact)[scored] ** 2)))

    result = {"version": hj.__version__, "our_error_mm": error_mm(read("ours"))}
    for accuracy in ("low", "medium", "high", "very_high"):
        settings = hj.SolverSettings.with_accuracy(
            accuracy, hamiltonian_postprocessor=hj.solver.backwards_reachable_tube, CFL_number=0.9
        )
        # The first, of one step, is for compiling.
        for horizon in (1e-4, game["horizon"]):
            wall, cpu = time.monotonic(), time.process_time()
            values = hj.step(settings, dynamics, grid, 0.0, start, -horizon, progress_bar=False)
            values.block_until_ready()
        result[accuracy] = {
            "s": time.monotonic() - wall,
            "cpu_s": time.process_time() - cpu,
            "error_mm": error_mm(values),
        }
    print(json.dumps(result))


if __name__ == "__main__":
    main(json.loads(sys.argv[1]), sys.argv[2])
