"""Validating a whole building."""

import peers
import schema_cache
from places import office_a
from replicas import replicated
from tables import comparison, comparison_heading, size, times
from timing import in_turns
from validators import current, edition_of, released, report, validate


def office() -> None:
    file = office_a()
    edition = edition_of(file)
    schema = schema_cache.path_of(edition)
    ours, theirs = report(validate(file)).errors, peers.ifc_validate_errors(file, schema)
    if set(ours) != theirs:
        raise SystemExit(f"expressc reports {ours}, but ifc-validate {sorted(theirs)}")
    timings = in_turns(
        current(file),
        released(file, edition),
        peers.ifc_validate(file, schema),
        peers.ifcopenshell(file),
    )
    comparison_heading()
    comparison(f"`{file.name}` ({size(file.stat().st_size)})", timings)
    print(f"\nexpressc and ifc-validate report the same {len(ours)} errors.")


def office_250_times() -> None:
    edition = edition_of(office_a())
    with replicated(office_a(), 250) as file:
        file_size = file.stat().st_size
        timings = in_turns(current(file), released(file, edition))
    comparison_heading()
    comparison(f"Office_A 250 times over ({size(file_size)})", timings)
    ours, release = (times((timing.peak_memory or 0) / file_size) for timing in timings)
    print(f"\nPeak memory is {ours} the file, and {release} in the release.")
