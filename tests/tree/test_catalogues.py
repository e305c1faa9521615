"""Each language translates all that the sources say today, and keeps what a message relies on."""

import gettext
import io
import re
import subprocess

from tree import ROOT, run_tests

LANGUAGES = re.sub("#.*", "", (ROOT / "po/LINGUAS").read_text(encoding="utf-8")).split()
# Options, mnemonics, and the mark that stands for a number in a setting's label.
KEPT = re.compile(r"--[a-z-]+|_|#")


def path_of(language):
    return ROOT / "po" / f"{language}.po"


def compile_messages(language):
    """Pairs of the English text and a translation of it."""
    compiled = subprocess.check_output(["msgfmt", "--check", "--output=-", path_of(language)])
    messages = gettext.GNUTranslations(io.BytesIO(compiled))._catalog
    return [(key if isinstance(key, str) else key[0], text) for key, text in messages.items() if key]


def test_german_and_french_are_built():
    assert {"de", "fr"} <= set(LANGUAGES)


def test_every_message_is_translated_and_none_is_fuzzy():
    template = subprocess.check_output([ROOT / "build-aux/update-po", "--print"])
    assert b'msgid "Frame compensation"' in template
    for language in LANGUAGES:
        compare = ["msgcmp", "--no-fuzzy-matching", path_of(language), "-"]
        done = subprocess.run(compare, input=template, check=False)
        assert done.returncode == 0, f"Run build-aux/update-po, and complete po/{language}.po."


def test_translations_keep_formats_options_and_marks():
    for language in LANGUAGES:
        for english, text in compile_messages(language):
            assert sorted(KEPT.findall(text)) == sorted(KEPT.findall(english)), text


def test_french_punctuation_never_starts_a_line():
    for _, text in compile_messages("fr"):
        assert not re.search(r" [:;?!»]|« |«\w|\w»", text), text


run_tests(globals())
