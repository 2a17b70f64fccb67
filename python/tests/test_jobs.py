"""`pmi`, `diff` and `migrate`."""

from pathlib import Path

import pytest
from support import assert_has_keys, json_of, through_pickle

import expressc


@pytest.fixture(autouse=True)
def editions(sandbox: None) -> None:
    """`less.exp` has no room for a quantity, and `more.exp` needs a price."""
    for name, attributes in [("less", ""), ("more", "price : REAL; quantity : INTEGER;")]:
        text = f"SCHEMA later; ENTITY order; {attributes} END_ENTITY; END_SCHEMA;"
        Path(f"{name}.exp").write_text(text)
    Path("price.map").write_text("MAP order; price := 1.5 * quantity; END_MAP;")


def test_pmi_has_the_commands_json() -> None:
    lines, summary = json_of("pmi bracket.stp")
    for line in lines:
        line["item"] += "s"
    for key in summary.keys() - {"file", "not_drawn"}:
        items = [{k: v for k, v in it.items() if k != "item"} for it in lines if it["item"] == key]
        assert len(items) == summary[key]
        summary[key] = items
    pmi = expressc.pmi(Path("bracket.stp"))
    assert_has_keys(pmi, summary)
    assert repr(pmi) == "<Pmi 'bracket.stp': 3 tolerances, 2 dimensions, 2 datums, 7 annotations>"
    assert through_pickle(pmi) == pmi


def test_a_hole_has_its_sizes() -> None:
    records = """#1=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.));
        #2=LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(8.),#1);#3=LIMITS_AND_FITS('H','','7','');
        #4=BASIC_ROUND_HOLE('',$,$,$,#2,#3,$,.T.);"""
    Path("hole.stp").write_text(
        f"ISO-10303-21;HEADER;ENDSEC;DATA;{records}ENDSEC;END-ISO-10303-21;"
    )
    [hole] = expressc.pmi("hole.stp").holes
    assert (hole.text, [(it.min, it.max) for it in hole.sizes]) == ("⌀8 H7 THRU", [(8, 8.015)])


def test_diff_has_the_commands_json() -> None:
    changes, summary = json_of("diff shop.exp more.exp --data orders.stp --map price.map")
    diff = expressc.diff(Path("shop.exp"), "more.exp", data=Path("orders.stp"), maps="price.map")
    assert_has_keys(diff, summary | {"changes": changes})
    assert (diff.data, diff.instances) == (2, 3)
    assert through_pickle(diff) == diff


def test_diff_keeps_the_changes_that_are_asked_for() -> None:
    failing = expressc.diff("shop.exp", "more.exp", data="orders.stp", failing=True)
    assert [change.item for change in failing.changes] == ["order"]
    only = expressc.diff("shop.exp", "shipment.exp", only=["crate"])
    assert [change.item for change in only.changes] == ["crate"]


def test_diff_gives_an_entity_what_it_inherits() -> None:
    for name, rule in [("lax", "quantity > 0"), ("strict", "quantity > 5")]:
        Path(f"{name}.exp").write_text(
            f"SCHEMA {name}; ENTITY order; quantity : INTEGER; WHERE some : {rule}; END_ENTITY;"
            "ENTITY rush SUBTYPE OF (order); END_ENTITY; END_SCHEMA;"
        )
    diff = expressc.diff("lax.exp", "strict.exp", only="rush")
    assert ([change.item for change in diff.changes], diff.unfiltered) == (["order.some"], 2)


def test_migrate_has_the_commands_json_and_writes_the_same_file() -> None:
    flags = "--from shop.exp --to more.exp --map price.map -o new.stp"
    notes, summary = json_of(f"migrate orders.stp {flags}")
    expected = Path("new.stp").rename("expected.stp").read_text()
    migration = expressc.migrate(
        "orders.stp", "more.exp", Path("new.stp"), from_="shop.exp", maps=[Path("price.map")]
    )
    summary["from_"] = summary.pop("from")
    assert_has_keys(migration, summary | {"notes": notes})
    assert Path("new.stp").read_text() == expected
    assert expressc.open("new.stp", "more.exp")[1].price == 3.0
    assert through_pickle(migration) == migration


def test_new_errors_are_counted_and_the_file_is_written() -> None:
    migration = expressc.migrate("orders.stp", "more.exp", "new.stp", from_="shop.exp")
    assert (migration.unresolved, Path("new.stp").exists()) == (3, True)


def test_a_loss_stops_the_job_unless_it_is_allowed() -> None:
    with pytest.raises(expressc.DataLossError, match="3 values .* lossy=True") as raised:
        expressc.migrate("orders.stp", "less.exp", "new.stp", from_="shop.exp")
    refused = through_pickle(raised.value).migration
    assert [note.instance for note in refused.notes] == [1, 2, 3]
    assert (refused.output, Path("new.stp").exists()) == (None, False)
    assert expressc.migrate("orders.stp", "less.exp", "new.stp", from_="shop.exp", lossy=True).lost


def test_a_faulty_map_or_destination_is_an_exception() -> None:
    Path("bad.map").write_text("MAP order;\n  prize := 1;\nEND_MAP;")
    with pytest.raises(expressc.MigrationError, match=r"bad\.map:2:3: "):
        expressc.migrate("orders.stp", "more.exp", "new.stp", from_="shop.exp", maps="bad.map")
    with pytest.raises(NotADirectoryError):
        expressc.migrate("orders.stp", "more.exp", "shop.exp/new.stp", from_="shop.exp")
