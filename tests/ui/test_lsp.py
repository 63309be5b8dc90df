"""The language server, driven by pygls's client over standard input and output."""

import asyncio
import sys
from pathlib import Path

from lsprotocol import types
from pygls.lsp.client import LanguageClient

from shiftlang.ui.lsp.analysis import Analysis

ROOT = Path(__file__).parents[2]
MAIN = 'crews 4\nuse "site.shift"\nforbid  N Früh\nuse eu\n'
SITE = 'shift N "Night" 22:00-06:00\nshift Früh 06:00-14:00\n'


class Editor:
    def __init__(self, folder):
        self.folder = folder
        self.client = LanguageClient("test", "1")
        self.published = {}

        @self.client.feature(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)
        def keep(params):
            self.published[params.uri] = params.diagnostics

    def document(self, name):
        return types.TextDocumentIdentifier((self.folder / name).as_uri())

    def open(self, name, text):
        item = types.TextDocumentItem(self.document(name).uri, "shift", 1, text)
        self.client.text_document_did_open(types.DidOpenTextDocumentParams(item))

    def type(self, name, text):
        document = types.VersionedTextDocumentIdentifier(2, self.document(name).uri)
        change = types.TextDocumentContentChangeWholeDocument(text)
        self.client.text_document_did_change(types.DidChangeTextDocumentParams(document, [change]))

    async def ask(self, feature, name, line, character):
        params = getattr(types, f"{feature.title()}Params")
        request = getattr(self.client, f"text_document_{feature}_async")
        place = types.Position(line, character)
        return await request(params(text_document=self.document(name), position=place))

    async def format(self, name):
        params = types.DocumentFormattingParams(
            self.document(name), types.FormattingOptions(2, True)
        )
        return await self.client.text_document_formatting_async(params)

    async def problems(self, name):
        # The server works in order, so its answer follows the diagnostics of every earlier change.
        await self.format(name)
        found = self.published[self.document(name).uri]
        return [(each.range.start.line, each.range.start.character, each.message) for each in found]


async def exchange(folder):
    editor = Editor(folder)
    client = editor.client
    await client.start_io(sys.executable, "-m", "shiftlang", "lsp", cwd=ROOT)
    try:
        await client.initialize_async(types.InitializeParams(types.ClientCapabilities()))
        client.initialized(types.InitializedParams())
        await navigate(editor)
        await edit(editor)
    finally:
        await client.shutdown_async(None)
        client.exit(None)
        await client.stop()


async def navigate(editor):
    editor.open("main.shift", MAIN)
    assert await editor.problems("main.shift") == []
    (change,) = await editor.format("main.shift")
    assert change.new_text == MAIN.replace("  ", " ")

    place = await editor.ask("definition", "main.shift", 2, 11)
    assert place.uri == editor.document("site.shift").uri
    assert place.range == types.Range(types.Position(1, 6), types.Position(1, 10))
    assert (await editor.ask("definition", "main.shift", 1, 7)).uri == place.uri
    rule_set = await editor.ask("definition", "main.shift", 3, 5)
    assert rule_set.uri == (ROOT / "shiftlang/language/rulesets/eu.shift").as_uri()

    assert '"Night" 22:00-06:00' in (await editor.ask("hover", "main.shift", 2, 8)).contents.value
    assert "never occurs" in (await editor.ask("hover", "main.shift", 2, 1)).contents.value
    days = {item.label for item in await editor.ask("completion", "main.shift", 2, 8)}
    assert {"N", "Früh", "nights", "work"} <= days
    assert "forbid" not in days
    assert "forbid" in {item.label for item in await editor.ask("completion", "main.shift", 4, 0)}


async def edit(editor):
    # The emoji takes two units of the protocol's columns, and the loose accent one more than ours.
    editor.type("main.shift", MAIN + 'shift X "🌙e\u0301" 6-14\r\n')
    ((line, character, message),) = await editor.problems("main.shift")
    assert (line, character) == (4, 15)
    assert "06:00-14:00" in message
    assert not await editor.format("main.shift")

    editor.type("main.shift", MAIN)
    editor.open("site.shift", SITE + "forbid Z\n")
    unknown = "There is no shift or group `Z`."
    ((line, character, message),) = await editor.problems("site.shift")
    assert (line, character, message.startswith(unknown)) == (2, 7, True)
    ((line, _, message),) = await editor.problems("main.shift")
    assert (line, message.startswith(f"In site.shift, line 3: {unknown}")) == (1, True)


def test_editing_a_spec_and_its_include(tmp_path):
    (tmp_path / "site.shift").write_text(SITE, encoding="utf-8")
    asyncio.run(asyncio.wait_for(exchange(tmp_path), 120))


WARD = """shift N 20:00-08:00 on Sat
shift N 22:00-06:00
demand - 1.. from n
staff n "Night staff" {
  crews 4
  use nhs_residents
  one of {
    rest at least 48h within 3 days
    count N at most 3 per week
  }
  demand {
    Mon..Sun
    N  0..
  }
}
"""


def test_inside_blocks(tmp_path):
    path = tmp_path / "ward.shift"
    ward = Analysis(path, {path: WARD})
    assert ward.diagnostics() == ()
    # A shift and a staff may share a name.
    assert [ward.definition(*at).line for at in [(9, 11), (13, 5), (3, 19)]] == [2, 2, 4]
    assert "22:00-06:00\nshift N 20:00-08:00 on Sat" in ward.hover(9, 11)[0]
    assert "Night staff" in ward.hover(3, 19)[0]
    assert "start of each shift" in ward.hover(8, 24)[0]
    assert ward.hover(9, 28) is None

    def offered(line, column):
        return {each.word for each in ward.suggestions(line, column)}

    assert offered(3, 19) == {"n"}
    assert {"crews", "works"} <= offered(5, 3) == offered(4, 24) == offered(15, 1)
    assert "rest" in offered(8, 5)
    assert {"N", "Mon"} <= offered(13, 5)
    assert not {"rest", "long"} & offered(13, 5)


def test_a_file_of_staffs_is_checked_with_the_spec_that_includes_it(tmp_path):
    main, part = tmp_path / "main.shift", tmp_path / "part.shift"
    buffers = {main: 'shift D\nuse "part.shift"', part: "staff a {\ncrews 2\nworks D\n}"}
    assert Analysis(part, buffers).diagnostics() == ()
