"""Times expressc beside its peers, whole processes in turns, and prints Markdown tables.

The peers come from the package registries, and are kept in target/bench.

environment:
  EXPRESS_CORPUS  the published files, laid out as CONTRIBUTING.md says (required)
  BENCH_EXPRESSC  a ready `expressc` to measure [default: build the working tree]
  BENCH_RELEASE   a ready `expressc` of the release [default: build the commit in .ci/release]
"""

import argparse
import os
from collections.abc import Callable

import schema_cache
from groups import commands, compiling, editor, exports, ifc, library, scaling
from places import WORK

GROUPS: dict[str, Callable[[], None]] = {
    "exports": exports.large_exports,
    "coloured": exports.coloured_exports,
    "small": exports.small_export,
    "folder": exports.folders,
    "office": ifc.office,
    "large": ifc.office_250_times,
    "check": compiling.check,
    "editor": editor.language_server,
    "doc": editor.site,
    "generated": library.generated_beside_interpreter,
    "validate": scaling.ten_times_over,
    "growth": scaling.growth,
    "products": scaling.products,
    "pmi": commands.pmi,
    "migrate": commands.migrate,
    "read": library.read,
    "edit": library.edit,
    "compile": compiling.compile_schemas,
    "build": compiling.build_generated_code,
}


def main() -> None:
    parser = argparse.ArgumentParser(
        "bench/run", description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    listed = ", ".join(GROUPS)
    parser.add_argument("groups", nargs="*", metavar="GROUP", help=f"{listed} [default: all]")
    names = parser.parse_args().groups or list(GROUPS)
    for name in names:
        if name not in GROUPS:
            parser.error(f"there is no group {name}; the groups are {listed}")
    if "EXPRESS_CORPUS" not in os.environ:
        parser.error("set EXPRESS_CORPUS to the folder of published files")

    WORK.mkdir(parents=True, exist_ok=True)
    schema_cache.fill()
    os.environ["EXPRESSC_CACHE"] = str(schema_cache.FOLDER)
    for name in names:
        print(f"## {name}\n", flush=True)
        GROUPS[name]()
        print(flush=True)


if __name__ == "__main__":
    main()
