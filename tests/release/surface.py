"""Lists what a crate promises its users, from rustdoc's JSON. Rustdoc leaves out hidden items."""

from collections import defaultdict
from typing import Any

from cargo import Json
from signatures import Signatures

# Rustdoc lists these, but stable Rust cannot name them.
UNSTABLE_TRAITS = {"Freeze", "UnsafeUnpin", "StructuralPartialEq", "TrivialClone"}


class Surface:
    """A crate's public items, under every path that reaches them."""

    def __init__(self, crate: Json) -> None:
        self._index = crate["index"]
        self._signatures = Signatures(crate)
        # What a user may rely on, such as `fn shop::parse(&str) -> Model`. More of it is harmless.
        self.offers: set[str] = set()
        # What a user must spell out in full: the variants of an exhaustive enum, the fields of an
        # exhaustive struct, and the required items of a trait. More of it breaks their code.
        self.demands: dict[str, set[str]] = defaultdict(set)
        root = self._item(crate["root"])
        self._add(root, root["name"])

    def breaks(self, today: "Surface") -> list[str]:
        """What a user of this surface would miss in today's."""
        gone = [f"gone or changed: {offer}" for offer in sorted(self.offers - today.offers)]
        return gone + [
            f"users' code does not provide for the new {path}::{name}"
            for path, names in sorted(self.demands.items())
            for name in sorted(today.demands.get(path, set()) - names)
        ]

    def _item(self, item: int) -> Json:
        found: Json = self._index[str(item)]
        return found

    def _add(self, item: Json, path: str) -> None:
        [(kind, inner)] = item["inner"].items()
        signatures = self._signatures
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
            else:
                # Another crate's item, which is compared with that crate.
                source = self._signatures.name(use["id"], use["source"])
                self.offers.add(f"use {source} as {path}::{'*' if use['is_glob'] else use['name']}")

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
