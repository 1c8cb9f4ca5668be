"""Leads every cflib connection of this process to space2time's proxy.

`space2time fly` puts this module first on PYTHONPATH, so Python runs it at start-up. It changes
cflib's modules as they are imported, and then runs the sitecustomize that it hides, if any.
"""

from __future__ import annotations

import importlib.machinery
import importlib.util
import os
import sys
import threading
from types import ModuleType
from typing import Any, Callable, Sequence

PROXIES = [uri for uri in os.environ.get("CFLIB_URIS", "").split(",") if uri]
SITE_URIS = os.environ.get("SPACE2TIME_SITE_URIS", "").split(",")
ANY_ADDRESS = bool(os.environ.get("SPACE2TIME_ANY_ADDRESS"))


def identity(uri: str) -> str:
    """Gives the same text for one drone, whichever dongle is named and however it is spelt."""
    text = uri.strip().lower().split("?")[0].rstrip("/").replace("//localhost", "//127.0.0.1")
    if not text.startswith("radio://"):
        return text
    parts = text.split("/")[3:]
    channel, rate, address = (parts + ["2", "2m", "e7e7e7e7e7"][len(parts):])[:3]
    return f"radio://{channel}/{rate}/{address.zfill(10)}"


lock = threading.Lock()
known = {identity(uri): proxy for uris in (SITE_URIS, PROXIES) for uri, proxy in zip(uris, PROXIES)}
used: dict[str, str] = {}


def redirect(uri: str) -> str:
    """Gives the proxy of the drone with this address, or else of one that is not in use yet."""
    name = identity(uri)
    with lock:
        if name not in used:
            free = [proxy for proxy in PROXIES if proxy not in used.values()]
            if name not in known and not (ANY_ADDRESS and free):
                refuse(f"{uri} is not one of the site's {len(PROXIES)} drone(s). Add it to the "
                       "site, or use the addresses in CFLIB_URI or CFLIB_URIS")
            used[name] = known[name] if name in known else free[0]
            if identity(used[name]) != name:
                print(f"space2time: {uri} is served by the proxy at {used[name]}", file=sys.stderr)
        return used[name]


def refuse(sentence: str) -> None:
    """Prints too, because cflib turns some exceptions into callbacks that nobody has set."""
    print(f"space2time: {sentence}.", file=sys.stderr)
    raise RuntimeError(sentence)


def redirect_links(crtp: Any) -> None:
    original = crtp.get_link_driver

    def get_link_driver(uri: str, *args: Any, **named: Any) -> Any:
        return original(redirect(uri), *args, **named)

    crtp.get_link_driver = get_link_driver
    crtp.scan_interfaces = lambda address=None: [[proxy, "space2time"] for proxy in PROXIES]


def forbid(class_name: str) -> Callable[[Any], None]:
    def constructor(*args: Any, **named: Any) -> None:
        refuse("a script cannot open the radio or USB itself under `fly`, since that would pass "
               "the filter. Connect with Crazyflie.open_link, SyncCrazyflie or Swarm")

    return lambda module: setattr(getattr(module, class_name), "__init__", constructor)


CHANGES = {
    "cflib.crtp": redirect_links,
    "cflib.drivers.crazyradio": forbid("Crazyradio"),
    "cflib.drivers.cfusb": forbid("CfUsb"),
}


class Finder:
    """Lets the other finders find cflib, and changes its modules once they have run."""

    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
                  ) -> importlib.machinery.ModuleSpec | None:
        if name not in CHANGES:
            return None
        others = (finder for finder in sys.meta_path if not isinstance(finder, Finder))
        spec = next(filter(None, (finder.find_spec(name, path, target) for finder in others)), None)
        if spec is not None and spec.loader is not None:
            run = spec.loader.exec_module

            def run_and_change(module: ModuleType) -> None:
                run(module)
                if module.__name__ == name:
                    CHANGES[name](module)

            setattr(spec.loader, "exec_module", run_and_change)
        return spec


def run_hidden_module() -> None:
    here = os.path.dirname(os.path.abspath(__file__))
    places = [os.path.abspath(place) for place in sys.path]
    later = places[places.index(here) + 1:] if here in places else []
    spec = importlib.machinery.PathFinder.find_spec("sitecustomize", later)
    if spec is not None and spec.loader is not None:
        spec.loader.exec_module(importlib.util.module_from_spec(spec))


if PROXIES:
    sys.meta_path.insert(0, Finder())
run_hidden_module()
