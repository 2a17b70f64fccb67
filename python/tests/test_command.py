"""The `expressc` command that the wheel installs."""

import importlib.metadata
import os
import signal
import subprocess
import sys

import pytest
from support import COMMAND, run

import expressc


def test_it_prints_and_exits_as_the_binary_does() -> None:
    faulty, failed = run("validate callouts.ifc"), run("validate no.such")
    assert (faulty.returncode, failed.returncode) == (1, 2)
    assert "IfcStructuredDimensionCallout.WR31 is broken by #23" in faulty.stdout
    assert failed.stderr.startswith("error: cannot read no.such")
    assert "Usage: expressc" in run("frobnicate").stderr


def test_the_command_the_module_and_the_wheel_have_one_version() -> None:
    printed = subprocess.check_output([sys.executable, "-m", "expressc", "--version"], text=True)
    assert printed == f"expressc {expressc.__version__}\n"
    assert importlib.metadata.version("expressc") == expressc.__version__


def test_the_wheel_is_typed_and_suits_every_later_python() -> None:
    wheel = importlib.metadata.distribution("expressc")
    assert {"py.typed", "_native.pyi"} <= {file.name for file in wheel.files or ()}
    assert "Tag: cp310-abi3-" in (wheel.read_text("WHEEL") or "")


@pytest.mark.skipif(sys.platform == "win32", reason="needs a named pipe")
def test_ctrl_c_stops_it_in_the_middle_of_a_job() -> None:
    os.mkfifo("slow.stp")
    # A job in the background of a shell ignores the signal, and so would its children.
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    process = subprocess.Popen([COMMAND, "validate", "slow.stp"], stderr=subprocess.PIPE)
    signal.signal(signal.SIGINT, previous)
    # Opening waits until the command is reading.
    with process, open("slow.stp", "wb"):
        process.send_signal(signal.SIGINT)
        _, errors = process.communicate(timeout=60)
    assert (process.returncode, errors) == (-signal.SIGINT, b"")
