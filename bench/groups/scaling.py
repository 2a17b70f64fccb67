"""How the time of validation grows with the file."""

import inputs
import peers
from places import WORK, long_form, nist_ctc_02, office_a
from replicas import replicated
from shapes import SHAPES
from tables import comparison, comparison_heading, duration, heading, row, size, times
from timing import in_turns
from validators import current, edition_of, generated


def ten_times_over() -> None:
    comparison_heading()
    edition = edition_of(office_a())
    with replicated(office_a(), 10) as file:
        timings = in_turns(current(file), generated(file, edition), peers.ifcopenshell(file))
        comparison(f"Office_A ten times over ({size(file.stat().st_size)})", timings)
    with replicated(nist_ctc_02(), 10) as file:
        once, tenfold = current(nist_ctc_02(), name="Once"), current(file, name="Ten times over")
        comparison(f"`{nist_ctc_02().name}`", in_turns(once, tenfold))


def growth() -> None:
    comparison_heading()
    for work, schema, records in inputs.SHAPES:
        contenders = []
        for count in 10_000, 100_000:
            file = WORK / f"growth-{count}.stp"
            inputs.write(file, records(count))
            contenders.append(current(file, "--schema", long_form(schema), name=f"{count:,}"))
        comparison(work, in_turns(*contenders))


def products() -> None:
    """Each made-up product under the last of its editions. A corpus test counts steps under all."""
    counts = 10_000, 100_000
    heading("What grows", "Edition", *(f"{count:,}, CPU" for count in counts), "Ratio")
    for shape in SHAPES:
        edition, contenders = shape.editions[-1], []
        for count in counts:
            file = WORK / f"product-{count}.stp"
            file.write_text(shape.text(count))
            contenders.append(current(file, "--schema", edition))
        small, large = (timing.cpu for timing in in_turns(*contenders))
        row(shape.grows, edition, duration(small), duration(large), times(large / small))
