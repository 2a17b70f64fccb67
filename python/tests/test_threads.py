"""Other threads run while a job does."""

import faulthandler
import os
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import expressc


@pytest.mark.skipif(sys.platform == "win32", reason="needs a named pipe")
@pytest.mark.parametrize(
    "count_instances",
    [
        lambda pipe: expressc.validate(pipe, "shop.exp").instances,
        lambda pipe: len(expressc.open(pipe, "shop.exp")),
        lambda pipe: expressc.diff("shop.exp", "shop.exp", data=pipe).instances,
        lambda pipe: expressc.migrate(pipe, "shop.exp", "new.stp", from_="shop.exp").instances,
    ],
)
def test_the_gil_is_released(count_instances: Callable[[Path], int]) -> None:
    """The job reads a pipe that only Python fills, so holding the GIL would be a deadlock."""
    pipe = Path("pipe.stp")
    os.mkfifo(pipe)
    # This watchdog needs no GIL.
    faulthandler.dump_traceback_later(120, exit=True)
    try:
        with ThreadPoolExecutor() as pool:
            job = pool.submit(count_instances, pipe)
            pipe.write_bytes(Path("orders.stp").read_bytes())
            assert job.result() == 3
    finally:
        faulthandler.cancel_dump_traceback_later()
