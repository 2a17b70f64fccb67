"""Each job that cannot be done raises its own exception, which pickles."""

import errno
from collections.abc import Callable
from typing import Any

import pytest
from support import through_pickle

import expressc
from expressc import ReadError, SchemaError, UnknownNameError, diff, migrate, pmi, validate


@pytest.mark.parametrize(
    "job",
    [
        validate,
        expressc.open,
        pmi,
        lambda path: validate("orders.stp", schema=path),
        lambda path: validate("orders.stp", "shop.exp", rules=path),
        lambda path: diff("shop.exp", path),
        lambda path: diff("shop.exp", "shop.exp", data=path),
        lambda path: migrate(path, "shop.exp", "new.stp"),
        lambda path: migrate("orders.stp", "shop.exp", "new.stp", from_="shop.exp", maps=path),
    ],
)
def test_a_missing_file_is_file_not_found(job: Callable[[str], object]) -> None:
    with pytest.raises(FileNotFoundError) as raised:
        job("no.such")
    error = through_pickle(raised.value)
    assert (error.errno, error.filename) == (errno.ENOENT, "no.such")
    assert str(error) == "[Errno 2] No such file or directory: 'no.such'"


@pytest.mark.parametrize(
    ("job", "kind", "message"),
    [
        (lambda: validate("."), IsADirectoryError, "'.'"),
        (lambda: validate("a\0b"), OSError, "NUL"),
        (lambda: validate("broken.ifczip"), ReadError, "broken.ifczip: cannot unpack"),
        (lambda: expressc.open("page.ifc"), ReadError, "page.ifc: .* it is a web page"),
        (lambda: pmi("page.ifc"), ReadError, "it is a web page"),
        (lambda: validate("orders.stp"), SchemaError, "`SHOP`.*name one with schema="),
        (lambda: validate("orders.stp", "ifc4"), SchemaError, "expressc fetch ifc4"),
        (lambda: validate("orders.stp", "ifc_drauhgting"), SchemaError, "did you mean"),
        (lambda: validate("orders.stp", "shop.exp", allow="order.sme"), UnknownNameError, "some"),
        (lambda: validate("callouts.ifc", allow="order.some"), UnknownNameError, "no rule"),
        (lambda: diff("shop.exp", "shop.exp", only="ordr"), UnknownNameError, "did you mean"),
        (lambda: diff("shop.exp", "faulty.exp"), SchemaError, "quantiti"),
        (lambda: diff("shop.exp", "shop.exp", failing=True), ValueError, "needs data"),
        (lambda: migrate("orders.stp", "shop.exp", "new.stp"), SchemaError, "with from_="),
        (lambda: migrate("orders.stp", "shop.exp", "orders.stp"), ValueError, "will not write"),
        (lambda: migrate("orders.stp", "shop.exp", "faulty.exp"), ValueError, "it is a schema"),
        (lambda: migrate("orders.stp", "shop.exp", "cache/ifc4.exp"), ValueError, "the cache"),
    ],
)
def test_an_error_says_why(job: Callable[[], object], kind: type[Exception], message: str) -> None:
    with pytest.raises(kind, match=message) as raised:
        job()
    copy = through_pickle(raised.value)
    assert (type(copy), str(copy)) == (kind, str(raised.value))


@pytest.mark.parametrize(
    "options", [{"profile": "lax"}, {"explain": -1}, {"jobs": 0}, {"encoding": "klingon"}]
)
def test_a_bad_option_is_a_value_error(options: dict[str, Any]) -> None:
    with pytest.raises(ValueError, match=next(iter(options))):
        validate("callouts.ifc", **options)


def test_a_faulty_schema_brings_its_diagnostics(capfd: pytest.CaptureFixture[str]) -> None:
    with pytest.raises(SchemaError, match="keep_going=True") as raised:
        validate("orders.stp", "faulty.exp")
    [diagnostic] = through_pickle(raised.value).diagnostics
    assert "faulty.exp:5" in diagnostic
    assert capfd.readouterr() == ("", "")
