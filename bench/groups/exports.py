"""Validating STEP files as CAD systems wrote them."""

import statistics

import peers
import schema_cache
from places import corpus
from tables import comparison, comparison_heading, duration, heading, row, size, times
from timing import Contender, Run, Timing, in_turns
from validators import current, edition_of, released

LARGE = 1_000_000

# The first has no colours, and the others have one for each of thousands of faces.
COLOURED = [
    "onshape_xol-he-mount",
    "onshape_m-2-e",
    "onshape_navigation-smd-9-9x9-9mm",
    "creo_um980",
    "cocreate_1x08-screwterminal-phoenix",
]


def large_exports() -> None:
    """All rules on each large export, beside the release, and beside OpenCASCADE only reading it."""
    files = [file for file in corpus("exports").iterdir() if file.stat().st_size > LARGE]
    heading(
        *("File", "Size", "Schema"),
        *("expressc, elapsed / CPU", "The release", "Ratio"),
        *("OpenCASCADE's ReadFile", "Ratio"),
    )
    results = []
    for file in sorted(files):
        edition = edition_of(file)
        ours, release, reader = in_turns(
            current(file), released(file, edition), peers.opencascade(file)
        )
        results.append((ours, release, reader))
        row(
            *(f"`{file.name}`", size(file.stat().st_size), edition),
            *(_both_times(ours), _both_times(release), _both_ratios(release, ours)),
            *(_both_times(reader), _both_ratios(reader, ours)),
        )
    elapsed = statistics.median(release.elapsed / ours.elapsed for ours, release, _ in results)
    cpu = statistics.median(release.cpu / ours.cpu for ours, release, _ in results)
    wins = sum(ours.cpu < reader.cpu for ours, _, reader in results)
    print(f"\nAt the median, the release takes {times(elapsed)} as long, and {times(cpu)} the CPU.")
    print(f"expressc uses less CPU than ReadFile on {wins} of {len(results)} files.")


def coloured_exports() -> None:
    """Files whose faces have their own colours, beside a larger one whose faces have none."""
    files = [corpus(f"exports/{name}.stp") for name in COLOURED]
    timings = in_turns(*map(current, files))
    heading("File", "Schema", "Elapsed / CPU", "Peak memory", "For each byte, against the first")
    for file, timing in zip(files, timings):
        scale = files[0].stat().st_size / file.stat().st_size
        row(
            *(f"`{file.name}`", edition_of(file), _both_times(timing), size(timing.peak_memory)),
            _both_ratios(timing, timings[0], scale),
        )


def small_export() -> None:
    """A file so small that the time goes to starting up."""
    file = corpus("step/io1-cm-214.stp")
    edition, ours = edition_of(file), current(file)

    def on_a_fresh_cache() -> Run:
        schema_cache.fill()
        # This also leaves the cache warm again for the other contenders.
        return ours.run()

    first_run = Contender("expressc, first run on a new cache", on_a_fresh_cache)
    comparison_heading()
    work = f"`{file.name}` ({size(file.stat().st_size)}) against {edition}"
    comparison(work, in_turns(ours, first_run, released(file, edition)))


def folders() -> None:
    comparison_heading()
    for folder in corpus("step"), corpus("exports"):
        alone = current(folder, "--jobs", "1", name="expressc `--jobs 1`")
        sizes = [file.stat().st_size for file in folder.iterdir()]
        work = f"The folder `{folder.name}` ({len(sizes)} files, {size(sum(sizes))})"
        comparison(work, in_turns(current(folder), alone))


def _both_times(timing: Timing) -> str:
    return f"{duration(timing.elapsed)} / {duration(timing.cpu)}"


def _both_ratios(timing: Timing, base: Timing, scale: float = 1) -> str:
    elapsed, cpu = timing.elapsed / base.elapsed, timing.cpu / base.cpu
    return f"{times(scale * elapsed)} / {times(scale * cpu)}"
