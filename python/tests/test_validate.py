"""`validate` and `Checker`."""

import gzip
import os
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import pytest
from support import assert_has_keys, json_of, through_pickle, write_data

import expressc


@pytest.mark.parametrize(
    ("file", "flags", "options"),
    [
        ("callouts.ifc", "", {}),
        ("bracket.stp", "--profile exchange", {"profile": "exchange"}),
        ("bracket.stp", "--profile import", {"profile": "import"}),
        ("page.ifc", "", {}),
        ("orders.stp", "--schema shop.exp --explain 1", {"schema": "shop.exp", "explain": 1}),
        ("callouts.ifc", "--schema shop.exp --partial", {"schema": "shop.exp", "partial": True}),
        (
            "orders.stp",
            "--schema faulty.exp --keep-going",
            {"schema": "faulty.exp", "keep_going": True},
        ),
    ],
)
def test_a_report_has_the_commands_json(file: str, flags: str, options: dict[str, Any]) -> None:
    findings, summary = json_of(f"validate {file} {flags}")
    report = expressc.validate(Path(file), **options)
    assert_has_keys(report, summary | {"findings": findings})
    assert through_pickle(report) == report


def test_the_import_profile_finds_an_open_shell() -> None:
    Path("open.stp").write_text(Path("bracket.stp").read_text().replace(",#188));", "));"))
    report = expressc.validate("open.stp", profile="import")
    assert report.will_import is False
    assert "closed_shell.edges_are_used_twice at #189" in str(report.verdict)
    assert expressc.validate("open.stp").will_import is None


def test_a_profile_may_be_a_file() -> None:
    Path("team.toml").write_text("[[tolerate]]\nentities = ['order', 'ordre']\nreason = 'returns'")
    with pytest.warns(UserWarning, match="team.toml:2:22: .* `ordre`"):
        report = expressc.validate("orders.stp", "shop.exp", profile=Path("team.toml"))
    assert report.is_valid
    assert [finding.tolerated for finding in report.findings] == ["returns", "returns"]
    with pytest.raises(FileNotFoundError):
        expressc.validate("orders.stp", profile="absent.toml")


def test_a_finding_reads_well() -> None:
    report = expressc.validate("orders.stp", Path("shop.exp"))
    finding = report.findings[0]
    assert str(finding) == f"orders.stp:9:1: error[where]: {finding.message}"
    assert repr(finding).startswith("Finding(line=9, severity='error', code='where', instance=2, ")
    assert repr(report).startswith("Report(file='orders.stp', schema='shop', instances=3, errors=2")
    assert (finding.owner, finding.caused_by, report.is_valid) == (None, [], False)


def test_a_finding_has_the_parts_of_its_message() -> None:
    Path("words.stp").write_text(Path("orders.stp").read_text().replace("(0)", "('none')"))
    finding = expressc.validate("words.stp", "shop.exp").findings[0]
    parts = (finding.fault, finding.attribute, finding.expected, finding.found)
    assert parts == ("wrong-type", "quantity", "INTEGER", "the string 'none'")


def test_what_is_left_unchecked_is_not_fully_valid() -> None:
    Path("more.stp").write_text(Path("orders.stp").read_text().replace("ORDER(0)", "SHELF()"))
    report = expressc.validate("more.stp", "shop.exp", partial=True, allow="order.some")
    assert report.is_valid
    assert not report.is_fully_valid
    assert expressc.validate("orders.stp", "shop.exp", allow="order.some").is_fully_valid


def test_explain_counts_the_findings_that_say_why() -> None:
    def explained(report: expressc.Report) -> list[bool]:
        return [bool(finding.because) for finding in report.findings]

    assert explained(expressc.validate("orders.stp", "shop.exp", explain=0)) == [False, False]
    assert explained(expressc.validate("orders.stp", "shop.exp", explain="all")) == [True, True]


def test_rules_are_added_and_allowed() -> None:
    Path("few.exp").write_text(
        "SCHEMA few; RULE few FOR (order); WHERE two : SIZEOF(order) < 3; END_RULE; END_SCHEMA;"
    )
    report = expressc.validate("orders.stp", "shop.exp", rules=Path("few.exp"), allow="order.some")
    assert [finding.rule for finding in report.findings] == ["few.two"]


def test_include_and_root_assemble_a_schema() -> None:
    Path("own").mkdir()
    Path("own/two.exp").write_text(
        "SCHEMA one; USE FROM shop; END_SCHEMA; SCHEMA two; USE FROM shop; END_SCHEMA;"
    )
    Path("library").mkdir()
    Path("shop.exp").rename("library/shop.exp")
    with pytest.raises(expressc.SchemaError, match="choose with root="):
        expressc.validate("orders.stp", "own/two.exp", include="library")
    report = expressc.validate("orders.stp", "own/two.exp", include=["library"], root="two")
    assert (report.schema, report.errors) == ("two", 2)


def test_odd_names_and_compressed_files_are_read() -> None:
    name = os.fsdecode(b"line\xe2\x80\xa8break \xff.stp.gz")
    Path(name).write_bytes(gzip.compress(Path("orders.stp").read_bytes()))
    assert expressc.validate(name, "shop.exp").errors == 2


def test_a_checker_compiles_once_and_threads_share_it() -> None:
    checker = expressc.Checker(schema="shop.exp", jobs=1)
    Path("shop.exp").unlink()
    files = [write_data(f"{n}.stp", "SHOP", f"#1=ORDER({n % 2});") for n in range(8)]
    with ThreadPoolExecutor(4) as pool:
        assert [report.errors for report in pool.map(checker.validate, files)] == [1, 0] * 4


def test_a_checker_pickles_as_its_arguments() -> None:
    checker = expressc.Checker(schema="shop.exp", allow=iter(["order.some"]))
    copy = through_pickle(checker)
    assert copy == checker
    assert copy.validate("orders.stp").is_valid
