"""Where the benchmark finds its inputs and keeps its work."""

import os
from pathlib import Path

BENCH = Path(__file__).resolve().parent
ROOT = BENCH.parent
WORK = ROOT / "target/bench"


def corpus(path: str) -> Path:
    return Path(os.environ["EXPRESS_CORPUS"]).resolve() / path


def long_form(name: str) -> Path:
    return corpus(f"schemas/long/{name}.exp")


def office_a() -> Path:
    return corpus("ifc/models/Office_A_20110811.ifc")


def nist_ctc_02() -> Path:
    return corpus("step/nist_ctc_02_asme1_ap242.stp")
