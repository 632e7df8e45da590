import json
import re

import pytest

from app.library.catalogue import CatalogueEntry, read_catalogue
from models.errors import FileError

ENTRY = {"name": "Sunday", "kind": "setup", "model": "e-96"}


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ('{"files": ', "it is not a JSON object"),
        ('{"version": 2}', "'version' has a wrong value"),
        ('{"files": {"a.syx": {}}}', "'name' in 'a.syx' in 'files' is missing"),
        *(
            (json.dumps({"files": {"a.syx": ENTRY | {key: odd}}}), f"'{key}' in 'a.syx' in 'files' has a wrong value")
            for key, odd in (("rating", 6), ("kind", "style"), ("saved", "1969-12-31T00:00:00Z"))
        ),
    ],
)
def test_a_fault_in_the_index_is_named_with_its_place(tmp_path, text, said):
    (path := tmp_path / "index.json").write_text(text)
    with pytest.raises(FileError, match=re.escape(f"({said})")):
        read_catalogue(path)


def test_an_entry_takes_a_file_name_that_is_not_utf_8():
    assert CatalogueEntry(**ENTRY | {"name": "caf\udce9"}).name == "caf\udce9"
