#!/usr/bin/env python3
"""Runs docs/tutorial.md in an empty directory, and compares what it prints with what it promises.

Usage: check_tutorial.py LAUNCHER

Each sh block runs as written. The lines of a text block must appear in the output of the block
before it, in order, with ... for any text. The emulator stands in for the hardware.
Blocks that fly the cflib script are skipped, with a notice, if python3 cannot import cflib.
"""
import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
import time
from pathlib import Path

TUTORIAL = Path(__file__).resolve().parent.parent / "docs" / "tutorial.md"
BLOCK = re.compile(r"^```(sh|text)\n(.*?)^```", re.MULTILINE | re.DOTALL)
LEFT_RUNNING = "# leave it running"
TIMEOUT_S = 300


def run(script: str) -> str:
    done = subprocess.run(
        ["bash", "-euc", script], stdout=subprocess.PIPE, text=True, timeout=TIMEOUT_S
    )
    print(done.stdout, end="", flush=True)
    if done.returncode != 0:
        sys.exit(f"check_tutorial: this block exited with {done.returncode}:\n{script}")
    return done.stdout


def expect(promised: str, output: str) -> None:
    lines = iter(output.splitlines())
    for line in promised.splitlines():
        pattern = ".*".join(re.escape(part.strip()) for part in line.split("..."))
        if not any(re.fullmatch(pattern, printed.strip()) for printed in lines):
            sys.exit(f"check_tutorial: the output lacks the line {line!r}")


def connect_site(emulator: subprocess.Popen[str]) -> None:
    """Writes the emulator's addresses where a reader would write the hardware's."""
    assert emulator.stdout is not None
    where = json.loads(emulator.stdout.readline())
    with open("my-room.toml", "a") as site:
        site.write(f'[drone]\nuri = "{where["drone"]}"\n[mocap]\nuri = "{where["mocap"]}"\n')
        site.write("[web]\nport = 0\n")


def await_socket(daemon: subprocess.Popen[str]) -> None:
    deadline = time.monotonic() + TIMEOUT_S
    while not Path(os.environ["SPACE2TIME_SOCKET"]).is_socket():
        if daemon.poll() is not None or time.monotonic() > deadline:
            sys.exit("check_tutorial: the daemon did not start")
        time.sleep(0.2)


def follow(running: dict[str, subprocess.Popen[str]]) -> None:
    trial = subprocess.run(["python3", "-c", "import cflib"], capture_output=True)
    has_cflib = trial.returncode == 0
    output: str | None = None
    for kind, text in BLOCK.findall(TUTORIAL.read_text()):
        if kind == "text":
            if output is not None:
                expect(text, output)
        elif "my_script.py" in text and not has_cflib:
            print("check_tutorial: SKIPPED a flight of the script: cflib is not installed")
            output = None
        elif LEFT_RUNNING not in text:
            output = run(text)
            if "ctl land" in text:
                running["run"].terminate()
                if running["run"].wait(TIMEOUT_S) != 0:
                    sys.exit("check_tutorial: the daemon did not end cleanly")
        elif (words := shlex.split(text, comments=True))[1] == "emulate":
            words += ["--drone-port", "0", "--mocap-port", "0", "--json"]
            running["emulate"] = subprocess.Popen(words, stdout=subprocess.PIPE, text=True)
            connect_site(running["emulate"])
        else:
            running["run"] = subprocess.Popen(words, text=True)
            await_socket(running["run"])


def main() -> None:
    launcher = Path(sys.argv[1]).absolute()
    running: dict[str, subprocess.Popen[str]] = {}
    with tempfile.TemporaryDirectory() as home:
        os.chdir(home)
        os.environ.update(XDG_STATE_HOME=home, SPACE2TIME_SOCKET=f"{home}/control.sock")
        os.environ["PATH"] = os.pathsep.join([str(launcher.parent), os.environ["PATH"]])
        try:
            follow(running)
        finally:
            for process in running.values():
                process.terminate()
                process.wait(TIMEOUT_S)
    print("check_tutorial: each block that ran printed what the tutorial says")


if __name__ == "__main__":
    main()
