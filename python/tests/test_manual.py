"""The examples of docs/python.md print what it says."""

import doctest
import re

from support import REPOSITORY


def test_the_examples_run() -> None:
    manual = (REPOSITORY / "docs/python.md").read_text(encoding="utf-8")
    session = "\n".join(re.findall(r"^```pycon\n(.*?)^```", manual, re.MULTILINE | re.DOTALL))
    examples = doctest.DocTestParser().get_doctest(session, {}, "docs/python.md", None, 0)
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples)
    assert (failed, attempted) == (0, manual.count(">>> "))
