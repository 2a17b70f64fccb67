"""Rewrites a file for another schema."""

from . import _native
from ._arguments import Path, Paths, paths
from ._errors import DataLossError
from ._migration import Migration, parse_migration


def migrate(
    path: Path,
    to: Path,
    output: Path,
    *,
    from_: Path | None = None,
    maps: Paths = (),
    bundled_maps: bool = True,
    lossy: bool = False,
    encoding: str | None = None,
    include: Paths = (),
    keep_going: bool = False,
) -> Migration:
    """Writes the file at `path` to `output`, rewritten for the schema `to`.

    The other arguments are the options of `expressc migrate`. New errors don't stop the file from
    being written, so look at `unresolved` in the result. After an exception `output` is as it was.

    Raises:
        OSError: a file cannot be read or written.
        ReadError: the file is no exchange file.
        SchemaError: a schema is unknown, is not fetched, or has errors.
        DataLossError: data would be lost, and `lossy` is not given.
        MigrationError: a map has errors, or cannot be applied.
        ValueError: `output` is one of the files read.
    """
    lines, loss = _native.migrate(
        file=path,
        output=output,
        old=from_,
        new=to,
        loader=_native.Loader(include=paths(include), keep_going=keep_going),
        maps=paths(maps),
        bundled_maps=bundled_maps,
        lossy=lossy,
        encoding=encoding,
    )
    migration = parse_migration(lines)
    if loss is not None:
        message = f"{loss}; lossy=True writes the rest"
        raise DataLossError(message, migration)
    return migration
