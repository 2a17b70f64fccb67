"""Prints, as JSON, what bcf-client finds in the archive that is named."""

import json
import sys
import warnings
from pathlib import Path
from typing import Any

from bcf.bcfxml import load


def hints_of(view: Any) -> dict[str, bool]:
    hints = view.visualization_info.components.view_setup_hints
    return {"spaces": hints.spaces_visible, "openings": hints.openings_visible}


def describe(handler: Any) -> dict[str, object]:
    topic, file = handler.topic, handler.header.file[0]
    views = handler.viewpoints.values()
    return {
        "type": topic.topic_type,
        "priority": topic.priority,
        "year": topic.creation_date.year,
        "description": topic.description,
        "file": file.filename,
        "project": file.ifc_project,
        "selected": [guid for view in views for guid in view.get_selected_guids()],
        "visible": [hints_of(view) for view in views],
    }


def main() -> None:
    # The parser only warns of a value that does not have its declared type.
    warnings.simplefilter("error")
    archive: Any = load(Path(sys.argv[1]))
    topics = {handler.topic.title: describe(handler) for handler in archive.topics.values()}
    print(json.dumps({"version": archive.version.version_id, "topics": topics}))


if __name__ == "__main__":
    main()
