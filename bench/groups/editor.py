"""The language server and the documentation site."""

import json
import re
import shutil
import statistics
import subprocess
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from builds import expressc
from places import WORK, corpus, long_form
from tables import comparison, comparison_heading
from timing import in_turns, process

RUNS = 31
EDITS = 1000
Json = dict[str, Any]


class Editor:
    """Has one file open in `expressc lsp`. Times end at the last byte of an answer."""

    def __init__(self, path: Path) -> None:
        self.server = subprocess.Popen(
            [expressc(), "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE
        )
        self.text, self.version = path.read_text("latin-1"), 0
        self.document = {"uri": (WORK / "editor" / path.name).as_uri()}
        self.exchange({"id": 0, "method": "initialize", "params": {"capabilities": {}}}, b'"id"')
        item = {**self.document, "languageId": "", "version": 0, "text": self.text}
        self.checked("textDocument/didOpen", {"textDocument": item})

    def exchange(self, message: Json, awaited: bytes | None) -> float:
        """The seconds until a message comes that starts with `awaited` in it."""
        assert self.server.stdin and self.server.stdout
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        start = time.perf_counter()
        self.server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.server.stdin.flush()
        while awaited:
            length = int(self.server.stdout.readline().split(b":")[1])
            answer = self.server.stdout.read(length + 2)
            if awaited in answer[:80]:
                seconds = time.perf_counter() - start
                assert not re.search(rb'"error"|"result":(null|\[\])', answer[:80]), answer
                return seconds
        return 0

    def checked(self, method: str, params: Json) -> float:
        return self.exchange({"method": method, "params": params}, b"publishDiagnostics")

    def position(self, pattern: str) -> Json:
        """Where the first match of `pattern` ends."""
        match = re.search(pattern, self.text)
        assert match, pattern
        before = self.text[: match.end()]
        return {"line": before.count("\n"), "character": len(before) - before.rfind("\n") - 1}

    def edit(self, at: Json, old: str, new: str, waits: bool = True) -> float:
        self.version += 1
        end = {**at, "character": at["character"] + len(old)}
        params = {
            "textDocument": {**self.document, "version": self.version},
            "contentChanges": [{"range": {"start": at, "end": end}, "text": new}],
        }
        message = {"method": "textDocument/didChange", "params": params}
        return self.exchange(message, b"publishDiagnostics" if waits else None)

    def ask(self, method: str, **params: object) -> float:
        params = {"textDocument": self.document, **params}
        return self.exchange({"id": 1, "method": method, "params": params}, b'"id"')

    def memory(self) -> str:
        status = Path(f"/proc/{self.server.pid}/status").read_text()
        return f"{int(status.split('VmRSS:')[1].split()[0]) // 1024} MB"


def _row(work: str, measure: Callable[[], float]) -> None:
    print(f"| {work} | {statistics.median(measure() for _ in range(RUNS)) * 1000:.1f} ms |")


def language_server() -> None:
    schema = corpus("schemas/editions/ap242e4.exp")
    comparison_heading()
    comparison("`check` of ap242e4", in_turns(process("expressc", [expressc(), "check", schema])))
    print("\n| In the editor | Median |\n|---|---|")
    _in_schema(Editor(schema))
    _in_exchange_file(Editor(max(corpus("exports").iterdir(), key=lambda it: it.stat().st_size)))


def _in_schema(editor: Editor) -> None:
    entity = editor.position(r"ENTITY draughting_call")
    rule = editor.position(r"(?s)ENTITY draughting_callout\b.*?WHERE\s+\w+ ?:")
    screen = {"start": entity, "end": {"line": entity["line"] + 60, "character": 0}}

    def typed(text: str) -> float:
        seconds = editor.edit(rule, "", text)
        editor.edit(rule, text, "")
        return seconds

    def completed(text: str, pause: float = 0.05) -> float:
        time.sleep(pause)
        start = time.perf_counter()
        editor.edit(rule, "", text, waits=False)
        position = {**rule, "character": rule["character"] + len(text)}
        editor.ask("textDocument/completion", position=position)
        seconds = time.perf_counter() - start
        editor.edit(rule, text, "")
        return seconds

    def ask(method: str, **params: object) -> Callable[[], float]:
        return lambda: editor.ask(f"textDocument/{method}", **{"position": entity, **params})

    _row("From an edit to its diagnostics", lambda: typed(" "))
    _row("The same, with a syntax error", lambda: typed(" SELF. "))
    _row("From typing `SELF.` to its completions", lambda: completed(" SELF."))
    _row("The same where any name may follow", lambda: completed(" NOT "))
    _row("`SELF.` at the instant of earlier diagnostics", lambda: completed(" SELF.", pause=0))
    _row("Definition", ask("definition"))
    _row("Hover", ask("hover"))
    _row("References", ask("references"))
    common = editor.position(r"ENTITY representation_item\b")
    _row("References of `representation_item`", ask("references", position=common))
    _row("Rename", ask("rename", newName="renamed_callout"))
    _row("Type hierarchy", ask("prepareTypeHierarchy"))
    _row("Semantic tokens of a screen", ask("semanticTokens/range", range=screen))
    _row("Workspace symbols", lambda: editor.ask("workspace/symbol", query="callout"))
    _row("All symbols of the file", ask("documentSymbol"))
    _row("All semantic tokens of the file", ask("semanticTokens/full"))
    _row("Formatting the file", ask("formatting"))
    for edits in range(2, EDITS + 1, 2):
        typed(" SELF. " if edits % 4 else " ")
        if edits in (10, 100, EDITS // 2, EDITS):
            print(f"| Memory after {edits} more edits | {editor.memory()} |")
    editor.server.kill()


def _in_exchange_file(editor: Editor) -> None:
    name = editor.position(r"ADVANCED_FACE\s*\([^#]*#")
    screen = {"start": name, "end": {"line": name["line"] + 60, "character": 0}}
    start = {**name, "character": 0}
    size = f"{len(editor.text) / 1e6:.0f} MB"
    _row(f"From an edit of a {size} STEP file to its findings", lambda: editor.edit(start, "", ""))
    _row("Hover there", lambda: editor.ask("textDocument/hover", position=name))
    _row("Inlay hints of a screen", lambda: editor.ask("textDocument/inlayHint", range=screen))
    editor.server.kill()


def site() -> None:
    folder = WORK / "site"
    shutil.rmtree(folder, ignore_errors=True)
    command = process("expressc", [expressc(), "doc", long_form("ap242"), "-o", folder])
    comparison_heading()
    comparison("`doc` of AP242", in_turns(command))
