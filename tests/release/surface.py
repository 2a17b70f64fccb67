"""Lists what a crate promises its users, from rustdoc's JSON. Rustdoc leaves out hidden items."""

import copy
import re
from collections import defaultdict
from collections.abc import Callable, Mapping
from typing import Any

from cargo import Json
from signatures import Signatures

# Rustdoc lists these, but stable Rust cannot name them.
UNSTABLE_TRAITS = {"Freeze", "UnsafeUnpin", "StructuralPartialEq", "TrivialClone"}
# A type or a trait as signatures write it: its crate, and its own name.
NAME = re.compile(r"(?<![\w:])\w+::\w+")


class Surface:
    """A crate's public items, under every path that reaches them.

    `sibling` gives the JSON of another crate of the workspace, by name. What is re-exported from
    such a crate is listed in full, so an item may move there.
    """

    def __init__(self, crate: Json, sibling: Callable[[str], Json | None] = lambda _: None) -> None:
        self._read(crate)
        self._sibling = sibling
        # For each path of a type or a trait, what signatures call it: its own crate and name.
        self._homes: dict[str, str] = {}
        # What a user may rely on, such as `fn shop::parse(&str) -> Model`. More of it is harmless.
        self.offers: set[str] = set()
        # What a user must spell out in full: the variants of an exhaustive enum, the fields of an
        # exhaustive struct, and the required items of a trait. More of it breaks their code.
        self.demands: dict[str, set[str]] = defaultdict(set)
        root = self._item(crate["root"])
        self._add(root, root["name"])

    def moves(self, today: "Surface") -> dict[str, str]:
        """The types and traits that are now re-exported from another crate, with their new names."""
        homes = ((home, today._homes.get(path, home)) for path, home in self._homes.items())
        return {old: new for old, new in homes if old != new}

    def breaks(self, today: "Surface", moves: Mapping[str, str]) -> list[str]:
        """What a user of this surface would miss in today's, where `moves` are no changes."""

        def moved(offer: str) -> str:
            return NAME.sub(lambda it: moves.get(it[0], it[0]), offer)

        offered = set(map(moved, today.offers)) if moves else today.offers
        # An item re-exported from a hidden module is listed only as a `use`. If it is public at
        # that path today, it is still offered.
        offered = offered | {f"use {home} as {path}" for path, home in today._homes.items()}
        lost = (it for it in sorted(self.offers - today.offers) if moved(it) not in offered)
        gone = [f"gone or changed: {offer}" for offer in lost]
        return gone + [
            f"users' code does not provide for the new {path}::{name}"
            for path, names in sorted(self.demands.items())
            for name in sorted(today.demands.get(path, set()) - names)
        ]

    def _read(self, crate: Json) -> None:
        self._index, self._paths = crate["index"], crate["paths"]
        self._signatures = Signatures(crate)
        self._impls_by_name: dict[str, list[int]] | None = None

    def _item(self, item: int) -> Json:
        found: Json = self._index[str(item)]
        return found

    def _add(self, item: Json, path: str) -> None:
        [(kind, inner)] = item["inner"].items()
        signatures = self._signatures
        if kind in ("struct", "enum", "trait", "type_alias"):
            self._homes[path] = signatures.name(item["id"], item["name"])
        match kind:
            case "module":
                self.offers.add(f"mod {path}")
                self._add_module(inner, path)
            case "function":
                self.offers.add(f"fn {path}{signatures.function(inner)}")
                if inner["header"]["is_const"]:
                    self.offers.add(f"{path} is a const fn")
            case "struct":
                self.offers.add(f"struct {path}{signatures.generics(inner['generics'])}")
                self._add_fields(item, inner["kind"], path)
                self._add_impls(inner["impls"], path)
            case "enum":
                self.offers.add(f"enum {path}{signatures.generics(inner['generics'])}")
                self._add_variants(item, inner, path)
                self._add_impls(inner["impls"], path)
            case "trait":
                self._add_trait(inner, path)
            case "constant" | "static" | "assoc_const":
                self.offers.add(f"{kind} {path}: {signatures.text(inner['type'])}")
            case "macro":
                self.offers.add(f"macro {path}")
            case "proc_macro":
                self.offers.add(f"{inner['kind']} macro {path}")
                self.offers.update(f"{path} takes #[{name}]" for name in inner["helpers"])
            case _:
                self.offers.add(f"{kind} {path} {signatures.text(inner)}")

    def _add_module(self, module: Json, path: str) -> None:
        for item in map(self._item, module["items"]):
            use = item["inner"].get("use")
            if use is None:
                self._add(item, f"{path}::{item['name']}")
                continue
            target = self._index.get(str(use["id"]))
            if target and not use["is_glob"]:
                self._add(target, f"{path}::{use['name']}")
            elif target and "module" in target["inner"]:
                self._add_module(target["inner"]["module"], path)
            elif not self._add_from_sibling(use, path):
                source = self._signatures.name(use["id"], use["source"])
                self.offers.add(f"use {source} as {path}::{'*' if use['is_glob'] else use['name']}")

    def _add_from_sibling(self, use: Json, path: str) -> bool:
        """Adds what `use` names, if that is an item of another crate of the workspace."""
        source = self._paths.get(str(use["id"]))
        crate = self._sibling(source["path"][0]) if source else None
        if crate is None:
            return False
        known = crate["paths"].items()
        same = (
            key for key, it in known if (it["path"], it["kind"]) == (source["path"], source["kind"])
        )
        item = crate["index"].get(next(same, None))
        if item is None:
            return False
        # The copy adds to the same sets.
        other, before = copy.copy(self), set(self._homes)
        other._read(crate)
        if not use["is_glob"]:
            other._add(item, f"{path}::{use['name']}")
        elif "module" in item["inner"]:
            other._add_module(item["inner"]["module"], path)
        else:
            return False
        for added in self._homes.keys() - before:
            self._add_impls(self._impls_naming(self._homes[added]), added)
        return True

    def _impls_naming(self, name: str) -> list[int]:
        """This crate's impls for, of or from another crate's type or trait."""
        if self._impls_by_name is None:
            self._impls_by_name = defaultdict(list)
            for item in self._index.values():
                impl = item["inner"].get("impl")
                if impl and impl["trait"] and not impl["blanket_impl"]:
                    heading = self._signatures.text([impl["trait"], impl["for"]])
                    for each in set(NAME.findall(heading)):
                        self._impls_by_name[each].append(item["id"])
        return self._impls_by_name.get(name, [])

    def _add_variants(self, item: Json, enum: Json, path: str) -> None:
        variants = [self._item(it) for it in enum["variants"]]
        for variant in variants:
            self.offers.add(f"variant {path}::{variant['name']}")
            self._add_fields(
                variant, variant["inner"]["variant"]["kind"], f"{path}::{variant['name']}"
            )
        if "non_exhaustive" not in item["attrs"] and not enum["has_stripped_variants"]:
            self.offers.add(f"{path} can be matched without a wildcard")
            self.demands[path] = {variant["name"] for variant in variants}

    def _add_fields(self, item: Json, kind: Any, path: str) -> None:
        match kind:
            case {"tuple": ids}:
                form, has_private = "(..)", None in ids
            case {"plain": named} | {"struct": named}:
                form, ids, has_private = " {..}", named["fields"], named["has_stripped_fields"]
            case _:
                form, ids, has_private = "", [], False
        fields = [self._item(it) for it in ids if it is not None]
        for field in fields:
            field_type = self._signatures.text(field["inner"]["struct_field"])
            self.offers.add(f"field {path}.{field['name']}: {field_type}")
        if "non_exhaustive" not in item["attrs"] and not has_private:
            self.offers.add(f"{path}{form} can be written as a literal")
            self.demands[path] = {field["name"] for field in fields}

    def _add_trait(self, trait: Json, path: str) -> None:
        signatures = self._signatures
        bounds = " + ".join(sorted(map(signatures.text, trait["bounds"])))
        self.offers.add(f"trait {path}{signatures.generics(trait['generics'])}: {bounds}")
        if trait["is_dyn_compatible"]:
            self.offers.add(f"dyn {path}")
        self.demands[path] = set()
        for item in map(self._item, trait["items"]):
            self._add(item, f"{path}::{item['name']}")
            [(kind, inner)] = item["inner"].items()
            default = {"function": "has_body", "assoc_const": "value", "assoc_type": "type"}[kind]
            if not inner[default]:
                self.demands[path].add(item["name"])
        self._add_impls(trait["implementations"], path)

    def _add_impls(self, ids: list[int], path: str) -> None:
        for impl in (self._item(it)["inner"]["impl"] for it in ids):
            trait = impl["trait"]
            # A blanket impl is listed with its trait, so its copy on each type says nothing more.
            if impl["blanket_impl"] or impl["is_negative"]:
                continue
            if trait and trait["path"].split("::")[-1] in UNSTABLE_TRAITS:
                continue
            with self._signatures.within_impl(impl["for"]) as arguments:
                self._add_impl(impl, path, self._signatures.text(arguments))

    def _add_impl(self, impl: Json, path: str, arguments: str) -> None:
        signatures = self._signatures
        generics = signatures.generics(impl["generics"])
        items = [self._item(it) for it in impl["items"]]
        if not impl["trait"]:
            block = f" in impl{generics}" if generics else ""
            for item in items:
                self._add(item, f"{path}{arguments}::{item['name']}{block}")
            return
        # The path tells apart types of one name in different modules.
        implemented = f"{signatures.text(impl['trait'])} for {signatures.own_type}"
        heading = f"impl{generics} {implemented}, on {path}"
        self.offers.add(heading)
        for item in items:
            if "assoc_type" in item["inner"]:
                chosen = signatures.text(item["inner"]["assoc_type"]["type"])
                self.offers.add(f"{heading} has {item['name']} = {chosen}")
