"""`read_with_occ.py FILE` prints the elapsed and CPU seconds of OpenCASCADE's ReadFile alone."""

import importlib
import sys
import time


def main(path: str) -> None:
    # Imported by name, so that type checking does not need this large package.
    reader = importlib.import_module("OCP.STEPControl").STEPControl_Reader()
    elapsed, cpu = time.perf_counter(), time.process_time()
    status = reader.ReadFile(path)
    elapsed, cpu = time.perf_counter() - elapsed, time.process_time() - cpu
    if status.name != "IFSelect_RetDone" or reader.StepModel().NbEntities() == 0:
        sys.exit(f"OpenCASCADE cannot read {path}: {status.name}")
    print(elapsed, cpu)


if __name__ == "__main__":
    main(sys.argv[1])
