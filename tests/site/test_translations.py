from rivetsite.translation_audit import Message, catalogue_faults, untranslated


def test_every_marked_string_has_russian():
    assert untranslated() == []


def test_catalogues_hold_no_unused_doubled_or_broken_entry():
    assert catalogue_faults() == []


def test_an_untranslated_string_is_found_in_code_and_in_templates(tmp_path):
    (tmp_path / "a.py").write_text('pgettext("tool", "Dolly")\nngettext("snap", "snaps", n)\n')
    (tmp_path / "b.html").write_text(
        '<p>\n    {% translate "Bucking bar" %}\n  {% blocktranslate %}Set {{ n }}{% endblocktranslate %}</p>'
    )
    assert untranslated([tmp_path]) == [
        Message("tool", "Dolly"),
        Message(None, "snap", "snaps"),
        Message(None, "Bucking bar"),
        Message(None, "Set %(n)s"),
    ]
