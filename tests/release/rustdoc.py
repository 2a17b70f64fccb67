"""Runs rustdoc for its JSON."""

import json
import tempfile
from pathlib import Path

from process import Argument, run
from surface import Surface


def surface(source: Argument, crate: str, *flags: Argument) -> Surface:
    """The public items of the crate whose root is `source`."""
    # `cargo doc` would check every dependency again, and RUSTC_BOOTSTRAP in cargo's environment
    # would rebuild them. Rustdoc alone can use the libraries that are already built.
    env = {"RUSTC_BOOTSTRAP": "1", "CARGO_PKG_VERSION": "0.0.0"}
    as_json = ["-Zunstable-options", "--output-format=json", "--cap-lints=allow"]
    with tempfile.TemporaryDirectory() as folder:
        run("rustdoc", source, "--crate-name", crate, *as_json, "-o", folder, *flags, env=env)
        return Surface(json.loads(Path(folder, f"{crate}.json").read_bytes()))
