"""The comparison of two surfaces accepts a type that has moved, and still notices what it lost."""

import tempfile
import unittest
from pathlib import Path

import rustdoc
from process import run
from surface import Surface

ORDER = """
#[derive(Clone)]
pub struct Order { pub quantity: u32 }
impl Order { pub fn doubled(&self) -> Order { Order { quantity: 2 * self.quantity } } }
"""
SHOP = """
pub trait Priced {}
impl Priced for Order {}
pub struct Receipt;
impl From<Order> for Receipt { fn from(_: Order) -> Self { Receipt } }
pub fn place(_: Vec<Order>) {}
"""


def surface(shop: str, base: str = "") -> Surface:
    """That of the crate `shop`, which may use the crate `base`."""
    with tempfile.TemporaryDirectory() as name:
        folder, flags = Path(name), ["--edition=2024", "--crate-type=lib"]
        (folder / "base.rs").write_text(base)
        (folder / "shop.rs").write_text(shop)
        run("rustc", folder / "base.rs", *flags, "--out-dir", folder)
        others = {"base": rustdoc.document(folder / "base.rs", "base", *flags)}
        link = f"--extern=base={folder / 'libbase.rlib'}"
        return Surface(rustdoc.document(folder / "shop.rs", "shop", *flags, link), others.get)


def breaks(shop: str, base: str) -> str:
    old, new = surface(ORDER + SHOP), surface(shop, base)
    return "\n".join(old.breaks(new, old.moves(new)))


class MovedItems(unittest.TestCase):
    def test_a_type_that_is_re_exported_is_no_break(self) -> None:
        for use in ("pub use base::Order;", "pub use base::*;"):
            self.assertEqual(breaks(use + SHOP, ORDER), "")

    def test_a_type_that_is_not_re_exported_is_gone(self) -> None:
        self.assertIn("struct shop::Order", breaks("use base::Order;" + SHOP, ORDER))

    def test_a_type_may_come_out_of_a_hidden_module(self) -> None:
        hidden = "#[doc(hidden)] pub mod inner { pub trait Rules {} } pub use inner::Rules;"
        user = "pub fn check<T: Rules>() {}"
        old = surface(hidden + user)
        self.assertEqual(old.breaks(surface("pub trait Rules {}" + user), {}), [])
        self.assertIn("shop::Rules", old.breaks(surface("trait Rules {}" + user), {})[0])

    def test_what_a_moved_type_loses_is_noticed(self) -> None:
        shop = "pub use base::Order;" + SHOP
        self.assertIn("Order::doubled", breaks(shop, ORDER.replace("doubled", "twice")))
        self.assertIn("Priced", breaks(shop.replace("impl Priced for Order {}", ""), ORDER))
