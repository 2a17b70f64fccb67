#!/usr/bin/env python3
"""Fills corpus/ with small inputs cut from the project's own schemas and test files."""

import hashlib
import pathlib
import re

HERE = pathlib.Path(__file__).resolve().parent
ROOT = HERE.parent
SIZE = 1500


def add(target: str, data: bytes) -> None:
    folder = HERE / "corpus" / target
    folder.mkdir(parents=True, exist_ok=True)
    (folder / hashlib.sha1(data).hexdigest()).write_bytes(data)


def files(*patterns: str) -> list[bytes]:
    folders = [ROOT / "schemas", ROOT / "tests", ROOT / "step-runtime", ROOT / "express-model"]
    paths = (path for folder in folders for p in patterns for path in folder.rglob(p))
    return [path.read_bytes() for path in paths if "target" not in path.parts]


def pieces(text: bytes, end: bytes) -> list[bytes]:
    """Runs of whole statements, each of about SIZE bytes."""
    return re.findall(rb"(?s).{%d}.*?%s|.+" % (SIZE, end), text)


for text in files("*.exp"):
    for piece in pieces(text, rb"END_(?:ENTITY|TYPE|FUNCTION|RULE);"):
        start = b"" if re.search(rb"(?m)^SCHEMA ", piece) else b"SCHEMA s;"
        schema = start + piece + (b"" if b"END_SCHEMA" in piece else b"END_SCHEMA;")
        for target in "schema", "format", "long_form", "editor":
            add(target, schema)

# Sets of schemas that interface each other, from files and from the strings of tests.
for text in files("*.exp", "*.rs"):
    for schemas in re.findall(rb'(?s)SCHEMA \w+;[^"]*END_SCHEMA;', text):
        if b" FROM " in schemas and len(schemas) < 3 * SIZE:
            add("long_form", schemas)

for text in files("*.ifc", "*.stp"):
    for piece in pieces(text, rb";\n"):
        add("exchange_file", piece)
        add("editor", b"ISO-10303-21;HEADER;FILE_SCHEMA(('IFC_DRAUGHTING'));ENDSEC;DATA;\n" + piece)

# Each seed whole, and each of its paragraphs alone. The bundled maps add more of the syntax.
for target, name in (("migration_map", "seed.map"), ("errata", "seed.errata")):
    text = (HERE / "shop" / name).read_bytes()
    for piece in (text, *text.split(b"\n\n")):
        add(target, piece)

for text in files("*.map"):
    for piece in pieces(text, rb"END_(?:MAP|FUNCTION);"):
        add("migration_map", piece)

# The quirks and the damage that the reader's tests hold as strings.
for path in (ROOT / "step-runtime" / "tests").rglob("*.rs"):
    for raw, plain in re.findall(r'(?s)\br"([^"]*)"|"((?:[^"\\]|\\.)*)"', path.read_text()):
        source = raw or plain.replace("\\\n", "").replace("\\n", "\n").replace('\\"', '"')
        if source.startswith("'"):
            source = f"#1=IFCPREDEFINEDTERMINATORSYMBOL({source});"
        if ";" in source:
            add("exchange_file", f"ISO-10303-21;HEADER;ENDSEC;DATA;\n{source}\nENDSEC;".encode())
            add("exchange_file", f"ISO-10303-21;HEADER;{source}".encode())
