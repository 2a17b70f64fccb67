"""Large files that repeat a real one. `replicas.py FILE COPIES OUT` writes one."""

import os
import re
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from places import WORK

# The GlobalId that starts an IFC record, any other string, or an instance's id.
TOKEN = re.compile(rb"(?P<global_id>\(\s*'[0-3][\w$]{21}')|'[^']*'|#(?P<id>\d+)")


@contextmanager
def replicated(path: Path, copies: int) -> Iterator[Path]:
    """A temporary file with `copies` of each instance in `path`."""
    large = WORK / f"{copies}x-{path.name}"
    try:
        # In a process of its own: a child's peak memory starts at that of its parent.
        subprocess.run([sys.executable, __file__, path, str(copies), large], check=True)
        yield large
    finally:
        large.unlink(missing_ok=True)


def replicate(text: bytes, copies: int) -> Iterator[bytes]:
    """Yields a file with `copies` of each instance, under new ids and new IFC GlobalIds."""
    head, data, body = text.partition(b"DATA;")
    body, end, tail = body.rpartition(b"ENDSEC;")
    matches = list(TOKEN.finditer(body))
    largest_id = max(int(match["id"] or 0) for match in matches)
    global_ids = sum(1 for match in matches if match["global_id"])

    # Filling a template is much quicker than searching the text again for each copy. Each hole has
    # its number in the first new copy, and how much that grows from one copy to the next.
    holes: list[tuple[int, int]] = []
    serials = iter(range(global_ids))

    def hole(match: re.Match[bytes]) -> bytes:
        if match["id"]:
            holes.append((int(match["id"]) + largest_id, largest_id))
            return b"#%d"
        if match["global_id"]:
            holes.append((next(serials), global_ids))
            return b"('%022d'"
        return match[0]

    template = TOKEN.sub(hole, body.replace(b"%", b"%%"))
    yield head + data + body
    for copy in range(copies - 1):
        yield template % tuple([first + copy * step for first, step in holes])
    yield end + tail


if __name__ == "__main__":
    with open(sys.argv[3], "wb") as out:
        out.writelines(replicate(Path(sys.argv[1]).read_bytes(), int(sys.argv[2])))
        # Otherwise the system would write it to disk during the first timed runs.
        out.flush()
        os.fsync(out.fileno())
