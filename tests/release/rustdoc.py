"""Runs rustdoc for its JSON."""

import json
import tempfile
from collections.abc import Mapping
from pathlib import Path

from cargo import Json
from process import Argument, run


def document(
    source: Argument, crate: str, *flags: Argument, variables: Mapping[str, str] | None = None
) -> Json:
    """The JSON on the crate whose root is `source`."""
    # `cargo doc` would check every dependency again, and RUSTC_BOOTSTRAP in cargo's environment
    # would rebuild them. Rustdoc alone can use the libraries that are already built.
    env = {"RUSTC_BOOTSTRAP": "1", "CARGO_PKG_VERSION": "0.0.0", **(variables or {})}
    as_json = ["-Zunstable-options", "--output-format=json", "--cap-lints=allow"]
    with tempfile.TemporaryDirectory() as folder:
        run("rustdoc", source, "--crate-name", crate, *as_json, "-o", folder, *flags, env=env)
        found: Json = json.loads(Path(folder, f"{crate}.json").read_bytes())
        return found
