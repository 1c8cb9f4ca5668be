"""A plain cflib script that flies straight at the table of the shipped room.

    ./space2time fly --config room --emulate -- python3 examples/cflib_flight.py

The filter holds the drone short of the table. Nothing here knows of that.
"""

import time

import cflib.crtp  # type: ignore
from cflib.crazyflie.log import LogConfig  # type: ignore
from cflib.crazyflie.syncCrazyflie import SyncCrazyflie  # type: ignore
from cflib.utils import uri_helper  # type: ignore

TABLE_M = (1.5, -1.1, 0.5)


def show(stamp_ms: int, sample: dict[str, float], block: object) -> None:
    print("at x {:5.2f}, y {:5.2f}, z {:4.2f} m".format(*sample.values()), flush=True)


cflib.crtp.init_drivers()
with SyncCrazyflie(uri_helper.uri_from_env()) as link:
    position = LogConfig("position", period_in_ms=1000)
    for axis in "xyz":
        position.add_variable("stateEstimate." + axis, "float")
    link.cf.log.add_config(position)
    position.data_received_cb.add_callback(show)
    position.start()

    link.cf.supervisor.send_arming_request(True)
    time.sleep(1)
    pilot = link.cf.high_level_commander
    pilot.takeoff(0.5, 2)
    time.sleep(2.5)
    pilot.go_to(*TABLE_M, 0, 3)
    time.sleep(4)
    pilot.go_to(0, 0, 0.5, 0, 3)
    time.sleep(3.5)
    pilot.land(0, 2)
    time.sleep(2.5)
