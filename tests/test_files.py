import os

import pytest

from shiftlang import limits
from shiftlang.diagnostics import InputError
from shiftlang.files import decode, fold, read_source, write_atomically

TEXT = 'title "Frühschicht – 5 €"\ncrews 4\n'


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize(
    "codec", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_every_way_of_saving_reads_the_same(codec, ending):
    assert decode(TEXT.replace("\n", ending).encode(codec), "a").text == TEXT


def test_a_named_code_page_is_used_unless_there_is_a_mark():
    assert decode("Noční".encode("cp1250"), "a", "cp1250").text == "Noční"
    assert decode("Noční".encode("utf-8-sig"), "a", "cp1250").text == "Noční"


def test_mixed_encodings_are_refused_at_their_place():
    with pytest.raises(InputError, match="a:2:3: The byte 0xFC"):
        decode("Früh\n".encode() + "Früh".encode("cp1252"), "a")


@pytest.mark.parametrize("encoding", ["nonsense", "hex", "\0"])
def test_unknown_encodings(encoding):
    with pytest.raises(InputError, match="no text encoding"):
        decode(b"crews 4", "a", encoding)


def test_names_compare_without_case_or_composition():
    assert fold("FRU\u0308H") == fold("früh") != fold("fruh")


def test_unreadable_files(tmp_path):
    (tmp_path / "plant.shift").write_bytes(b"#" * (limits.FILE_BYTES + 1))
    (tmp_path / "book.xlsx").write_bytes(b"PK\3\4\0\0\0\0")
    causes = {"plant.shift": "limit", "plnt.shift": "did you mean", "book.xlsx": "not a text file"}
    for name, cause in causes.items():
        with pytest.raises(InputError, match=cause):
            read_source(tmp_path / name)


def test_a_write_keeps_links_and_permissions(tmp_path):
    target, link = tmp_path / "target", tmp_path / "link"
    target.write_text("old")
    target.chmod(0o640)
    link.symlink_to(target)
    write_atomically(link, b"new")
    assert (target.read_text(), target.stat().st_mode & 0o777) == ("new", 0o640)
    assert link.is_symlink()


def test_a_failed_write_leaves_only_the_old_file(tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    path = tmp_path / "a"
    path.write_text("old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="no space left"):
        write_atomically(path, b"new")
    assert [(each.name, each.read_text()) for each in tmp_path.iterdir()] == [("a", "old")]


def test_a_pile_of_accents_is_refused_but_a_ruled_line_is_not():
    assert decode(("# " + "─" * 100).encode(), "a").text.endswith("─")
    with pytest.raises(InputError, match="accents in a row"):
        decode(("a" + "\u0301\u0316" * 100_000).encode(), "a")


def test_a_named_code_page_leaves_utf8_files_alone():
    assert decode("shift Spät".encode(), "a", "cp1250").text == "shift Spät"
    assert decode("Noční".encode("cp1250"), "b", "cp1250").text == "Noční"
