"""Flies an ellipse with a PD controller of its own; space2time keeps it clear of obstacles.

Usage: python3 controller.py SOCKET [SECONDS]
"""
import json
import math
import socket
import sys
from typing import Any

connection = socket.socket(socket.AF_UNIX)
connection.connect(sys.argv[1])
replies = connection.makefile()


def ask(request: str, **fields: Any) -> Any:
    connection.sendall(json.dumps({"request": request, **fields}).encode() + b"\n")
    reply = json.loads(replies.readline())
    return reply if reply["ok"] else sys.exit(reply["error"])


drone = ask("takeoff", wait=True)
hover, start = drone["hover_thrust"], drone["t"]
seconds = float(sys.argv[2]) if len(sys.argv) > 2 else 20.0
while drone["state"] == "flying" and (t := drone["t"] - start) < seconds:
    (x, _, z), (vx, _, vz) = drone["position"], drone["velocity"]
    goal_x, goal_z = 1.5 * math.sin(0.5 * t), 1.1 + 0.4 * math.cos(0.5 * t)
    pitch = 0.2 * (goal_x - x) - 0.2 * vx
    thrust = hover + 6.0 * (goal_z - z) - 5.0 * vz
    drone = ask("step", nominal=[pitch, thrust])  # Returns with the next tick's state.
print("The filter stepped in on", ask("land", wait=True)["interventions"], "ticks.")
