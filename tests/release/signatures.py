"""Writes the types in rustdoc's JSON as text that is equal wherever two builds mean the same."""

import json
from typing import Any

from cargo import Json

STANDARD_LIBRARY = ("core", "alloc", "std")
# Wrappers in the JSON that add nothing to the text.
TRANSPARENT = {"generic", "lifetime", "primitive", "resolved_path", "type"}


class Signatures:
    """Renders the types of one crate."""

    def __init__(self, crate: Json) -> None:
        self._paths = crate["paths"]
        # What `Self` stands for, so that writing the type's name instead is no change.
        self.own_type = "Self"

    def name(self, item: int, written: str) -> str:
        """An item's crate and name. The modules between are left out: most are private."""
        path = self._paths.get(str(item), {"path": written.split("::")[-1:]})["path"]
        return "::".join(
            path if path[0] in STANDARD_LIBRARY or len(path) < 3 else [path[0], path[-1]]
        )

    def text(self, node: Any) -> str:
        """A type, bound, path or list of them, much as Rust writes it."""
        match node:
            case None:
                return ""
            case str():
                return node
            case list():
                return ", ".join(map(self.text, node))
            case {"generic": "Self"}:
                return self.own_type
            case {"path": str(written), "id": item, "args": arguments}:
                return self.name(item, written) + self.text(arguments)
            case {"angle_bracketed": {"args": arguments, "constraints": constraints}}:
                return f"<{self.text(arguments + constraints)}>" if arguments or constraints else ""
            case {"borrowed_ref": {"lifetime": lifetime, "is_mutable": is_mutable, "type": to}}:
                words = [lifetime, "mut" if is_mutable else None, self.text(to)]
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
            name = parameter["name"]
            default = f" = {self.text(details['default'])}" if details.get("default") else ""
            names.append(
                name + (f": {self.text(details['type'])}" if kind == "const" else "") + default
            )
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
