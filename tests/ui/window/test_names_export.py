from PySide6.QtGui import QAction


def test_the_menu_writes_the_open_models_names(user, tmp_path):
    window = user.open("lx-15e")
    [action] = [one for one in window.findChildren(QAction) if "for a sequencer" in one.text()]
    user.file, user.answers = tmp_path / "piano.ins", ["Close"]
    action.trigger()
    assert b"[Roland LX-15e Drums]" in user.file.read_bytes() and user.read[-1].startswith("Wrote piano.ins")
    user.file, user.answers = tmp_path / "no folder" / "piano.ins", ["Close"]
    action.trigger()
    assert user.read[-1].startswith("The names were not written")
