"""Writes the types in rustdoc's JSON as text that is equal wherever two builds mean the same."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from copy import deepcopy
from typing import Any

from cargo import Json

STANDARD_LIBRARY = ("core", "alloc", "std")
# Wrappers in the JSON that add nothing to the text.
TRANSPARENT = {"generic", "lifetime", "primitive", "resolved_path", "type"}


class Signatures:
    """Renders the types of one crate."""

    def __init__(self, crate: Json) -> None:
        self._paths = crate["paths"]
        self._crate_name = crate["index"][str(crate["root"])]["name"]
        # What `Self` stands for, so that writing the type's name instead is no change.
        self.own_type = "Self"
        self._lifetimes: dict[str, str] = {}

    @contextmanager
    def within_impl(self, own_type: Json) -> Iterator[Json | None]:
        """Renders types as they read inside an impl of `own_type`, and gives that type's arguments.

        Its lifetimes are numbered, so `impl Value<'_>` and `impl<'m> Value<'m>` come out the same.
        """
        own_type = deepcopy(own_type)
        arguments = own_type.get("resolved_path", {}).get("args")
        for position, it in enumerate(arguments["angle_bracketed"]["args"] if arguments else []):
            if it.get("lifetime", "'static") != "'static":
                if it["lifetime"] != "'_":
                    self._lifetimes[it["lifetime"]] = f"'{position}"
                it["lifetime"] = f"'{position}"
        self.own_type = self.text(own_type)
        yield arguments
        self.own_type, self._lifetimes = "Self", {}

    def name(self, item: int, written: str) -> str:
        """An item's crate and name. The modules between are left out: most are private."""
        # Rustdoc gives no path for this crate's hidden items.
        hidden = {"path": [self._crate_name, written.split("::")[-1]]}
        path = self._paths.get(str(item), hidden)["path"]
        return "::".join(
            path if path[0] in STANDARD_LIBRARY or len(path) < 3 else [path[0], path[-1]]
        )

    def text(self, node: Any) -> str:
        """A type, bound, path or list of them, much as Rust writes it."""
        match node:
            case None:
                return ""
            case str():
                return self._lifetimes.get(node, node)
            case list():
                return ", ".join(map(self.text, node))
            case {"generic": "Self"}:
                return self.own_type
            case {"path": str(written), "id": item, "args": arguments}:
                return self.name(item, written) + self.text(arguments)
            case {"angle_bracketed": {"args": arguments, "constraints": constraints}}:
                return f"<{self.text(arguments + constraints)}>" if arguments or constraints else ""
            case {"borrowed_ref": {"lifetime": lifetime, "is_mutable": is_mutable, "type": to}}:
                words = [self.text(lifetime), "mut" if is_mutable else None, self.text(to)]
                return "&" + " ".join(filter(None, words))
            case {"tuple": members}:
                return f"({self.text(members)})"
            case {"slice": member}:
                return f"[{self.text(member)}]"
            case {"trait_bound": {"trait": trait, "modifier": "none", "generic_params": []}}:
                return self.text(trait)
            case dict() if len(node) == 1 and node.keys() <= TRANSPARENT:
                return self.text(*node.values())
            case dict():
                # The rarer forms need to be compared more than read.
                parts = (f"{key}: {self.text(value)}" for key, value in node.items() if value)
                return "{" + ", ".join(parts) + "}"
        return json.dumps(node)

    def generics(self, generics: Json) -> str:
        """Parameters, then their bounds in a fixed order, whether inline or after `where`."""
        names, bounds = [], []
        for parameter in generics["params"]:
            [(kind, details)] = parameter["kind"].items()
            # `impl Trait` in an argument is also listed here.
            if details.get("is_synthetic"):
                continue
            name = self.text(parameter["name"])
            default = f" = {self.text(details['default'])}" if details.get("default") else ""
            const_type = f": {self.text(details['type'])}" if kind == "const" else ""
            if name != "'_" and parameter["name"] not in self._lifetimes:
                names.append(name + const_type + default)
            bounds += [
                f"{name}: {self.text(it)}"
                for it in details.get("bounds", details.get("outlives", []))
            ]
        for predicate in generics["where_predicates"]:
            match predicate:
                case {"bound_predicate": {"type": bounded, "bounds": each}}:
                    bounds += [f"{self.text(bounded)}: {self.text(it)}" for it in each]
                case _:
                    bounds.append(self.text(predicate))
        clause = f" where {', '.join(sorted(bounds))}" if bounds else ""
        return f"<{', '.join(names)}{clause}>" if names or bounds else ""

    def function(self, function: Json) -> str:
        """All of a function's signature but the names of its parameters."""
        signature, header = function["sig"], function["header"]
        inputs = (
            ("self: " if name == "self" else "") + self.text(it) for name, it in signature["inputs"]
        )
        output = f" -> {self.text(signature['output'])}" if signature["output"] else ""
        qualifiers = "".join(f" ({word})" for word in ("unsafe", "async") if header[f"is_{word}"])
        return f"{self.generics(function['generics'])}({', '.join(inputs)}){output}{qualifiers}"
