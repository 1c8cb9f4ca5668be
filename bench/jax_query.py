"""Times a network in JAX under jit, on one CPU thread; see peer.py.

The weights are constants of the compiled function, the input is on the device already, and calls
are not handed to another thread. Each of those makes JAX faster.
"""

import os
from typing import Any

import peer

os.environ["XLA_FLAGS"] = "--xla_cpu_multi_thread_eigen=false"
jax = peer.require("jax")
jax.config.update("jax_platforms", "cpu")
jax.config.update("jax_cpu_enable_async_dispatch", False)


def query_of(function: Any, points: Any) -> peer.Query:
    def query() -> Any:
        answer = function(points)
        answer.block_until_ready()
        return (answer,)

    return query


def variants(layers: peer.Layers, points: int) -> dict[str, peer.Query]:
    def network(x: Any) -> Any:
        for weight, bias in layers[:-1]:
            x = jax.numpy.sin(x @ weight.T + bias)
        return (x @ layers[-1][0].T + layers[-1][1])[..., 0]

    def with_gradient(x: Any) -> Any:
        value, gradient = jax.value_and_grad(network)(x)
        return jax.numpy.concatenate([value[None], gradient])

    inputs = layers[0][0].shape[1]
    x = jax.numpy.full((points, inputs) if points else (inputs,), peer.INPUT, "float32")
    function = jax.jit(network if points else with_gradient)
    return {
        "jit": query_of(function, x),
        "compiled ahead": query_of(function.lower(x).compile(), x),
    }


if __name__ == "__main__":
    peer.main(str(jax.__version__), variants)
