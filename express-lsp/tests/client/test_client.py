"""Drives `expressc lsp` with pytest-lsp, which holds each message to the protocol's types.

EXPRESSC names the command. The client has the capabilities of each editor in turn.
"""

import asyncio
import os
from collections.abc import AsyncIterator
from pathlib import Path

import pytest
import pytest_lsp
from lsprotocol import types
from pytest_lsp import ClientServerConfig, LanguageClient, client_capabilities

pytestmark = pytest.mark.asyncio

PARTS = """\
SCHEMA parts;
ENTITY part;
  name : STRING; -- What it is sold as.
WHERE
  named : name <> '';
END_ENTITY;
END_SCHEMA;
"""

SHOP = """\
SCHEMA shop;
USE FROM parts;
ENTITY bolt SUBTYPE OF (part);
  mate : prat;
WHERE
  wr1 : 'PARTS.PART' <> mate.name;
END_ENTITY;
END_SCHEMA;
"""

STOCK = """\
ISO-10303-21;HEADER;FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');
FILE_SCHEMA(('SHOP'));ENDSEC;DATA;
#1=PART('');
#2=BOLT('M8',#1);
ENDSEC;END-ISO-10303-21;
"""


@pytest_lsp.fixture(  # type: ignore[untyped-decorator]
    config=ClientServerConfig(server_command=[os.environ["EXPRESSC"], "lsp"]),
    params=["visual-studio-code", "neovim"],
)
async def client(
    request: pytest.FixtureRequest, lsp_client: LanguageClient, tmp_path: Path
) -> AsyncIterator[None]:
    def register(params: types.RegistrationParams) -> None:
        assert params.registrations[0].method == types.WORKSPACE_DID_CHANGE_WATCHED_FILES

    lsp_client.feature(types.CLIENT_REGISTER_CAPABILITY)(register)
    (tmp_path / "parts.exp").write_text(PARTS)
    capabilities = client_capabilities(request.param)
    params = types.InitializeParams(capabilities=capabilities, root_uri=tmp_path.as_uri())
    await lsp_client.initialize_session(params)
    yield
    await lsp_client.shutdown_session()


async def checked(client: LanguageClient, uri: str) -> list[types.Diagnostic]:
    async with asyncio.timeout(60):
        while uri not in client.diagnostics:
            await client.wait_for_notification(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)
    return list(client.diagnostics.pop(uri))


def opened(client: LanguageClient, path: Path, text: str) -> types.TextDocumentIdentifier:
    item = types.TextDocumentItem(uri=path.as_uri(), language_id="", version=1, text=text)
    client.text_document_did_open(types.DidOpenTextDocumentParams(item))
    return types.TextDocumentIdentifier(item.uri)


async def test_a_schema_is_mended_and_explored(client: LanguageClient, tmp_path: Path) -> None:
    shop = opened(client, tmp_path / "shop.exp", SHOP)
    [error] = await checked(client, shop.uri)
    context = types.CodeActionContext([error])
    actions = await client.text_document_code_action_async(
        types.CodeActionParams(shop, error.range, context)
    )
    assert actions and isinstance(actions[0], types.CodeAction)
    assert actions[0].edit and actions[0].edit.changes
    [fix] = actions[0].edit.changes[shop.uri]
    change = types.TextDocumentContentChangePartial(fix.range, fix.new_text)
    version = types.VersionedTextDocumentIdentifier(version=2, uri=shop.uri)
    client.text_document_did_change(types.DidChangeTextDocumentParams(version, [change]))
    assert await checked(client, shop.uri) == []

    in_string = types.Position(5, 16)
    found = await client.text_document_definition_async(types.DefinitionParams(shop, in_string))
    name = types.Range(types.Position(1, 7), types.Position(1, 11))
    assert found == [types.Location((tmp_path / "parts.exp").as_uri(), name)]
    hover = await client.text_document_hover_async(types.HoverParams(shop, in_string))
    assert hover and isinstance(hover.contents, types.MarkupContent)
    assert "part.named" in hover.contents.value
    edit = await client.text_document_rename_async(types.RenameParams(shop, in_string, "item"))
    assert edit and edit.changes
    assert [it.new_text for it in edit.changes[shop.uri]] == ["item", "item", "ITEM"]
    items = await client.text_document_prepare_type_hierarchy_async(
        types.TypeHierarchyPrepareParams(shop, in_string)
    )
    assert items
    below = await client.type_hierarchy_subtypes_async(types.TypeHierarchySubtypesParams(items[0]))
    assert [it.name for it in below or []] == ["bolt"]


async def test_a_schema_has_completions_symbols_and_tokens(
    client: LanguageClient, tmp_path: Path
) -> None:
    text = SHOP.replace("prat", "part").replace("'PARTS.PART' <> mate.name;", "mate.")
    shop = opened(client, tmp_path / "shop.exp", text)
    offered = await client.text_document_completion_async(
        types.CompletionParams(shop, types.Position(5, 13))
    )
    assert offered and not isinstance(offered, types.CompletionList)
    assert [it.label for it in offered] == ["name"]
    symbols = await client.text_document_document_symbol_async(types.DocumentSymbolParams(shop))
    assert [it.name for it in symbols or []] == ["shop"]
    named = await client.workspace_symbol_async(types.WorkspaceSymbolParams("blt"))
    assert [it.name for it in named or []] == ["bolt"]
    tokens = await client.text_document_semantic_tokens_full_async(types.SemanticTokensParams(shop))
    assert tokens and list(tokens.data[:3]) == [0, 0, len("SCHEMA")]

    parts = opened(client, tmp_path / "parts.exp", PARTS)
    options = types.FormattingOptions(tab_size=2, insert_spaces=True)
    edits = await client.text_document_formatting_async(
        types.DocumentFormattingParams(parts, options)
    )
    assert edits and edits[0].new_text.startswith("\nENTITY part;")


async def test_an_exchange_file_is_validated(client: LanguageClient, tmp_path: Path) -> None:
    (tmp_path / "shop.exp").write_text(SHOP.replace("prat", "part"))
    stock = opened(client, tmp_path / "stock.stp", STOCK)
    [broken] = await checked(client, stock.uri)
    assert (broken.code, broken.range.start.line) == ("where", 2)
    assert "because #1.name" in broken.message

    context = types.ReferenceContext(include_declaration=False)
    users = await client.text_document_references_async(
        types.ReferenceParams(context, stock, types.Position(2, 1))
    )
    assert [it.range.start for it in users or []] == [types.Position(3, 13)]
    line = types.Range(types.Position(3, 0), types.Position(4, 0))
    hints = await client.text_document_inlay_hint_async(types.InlayHintParams(stock, line))
    assert [it.label for it in hints or []] == ["name: STRING", "mate: part"]
