"""Each test runs outside the checkout, in a folder with a few small files and an empty cache."""

import shutil
from pathlib import Path

import pytest
from support import REPOSITORY, write_data

SHOP = """SCHEMA shop;
ENTITY order;
  quantity : INTEGER;
WHERE
  some : quantity > 0;
END_ENTITY;
END_SCHEMA;
"""


@pytest.fixture(autouse=True)
def sandbox(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("EXPRESSC_CACHE", str(tmp_path / "cache"))
    for sample in [*REPOSITORY.glob("schemas/samples/*"), *REPOSITORY.glob("docs/shipment.*")]:
        shutil.copy(sample, tmp_path)
    Path("shop.exp").write_text(SHOP)
    Path("faulty.exp").write_text(SHOP.replace("quantity > 0", "quantiti > 0"))
    write_data("orders.stp", "SHOP", "#1=ORDER(2);\n#2=ORDER(0);\n#3=ORDER(-1);")
    Path("page.ifc").write_text("<html></html>")
    Path("broken.ifczip").write_bytes(b"PK\x03\x04 and no more")
