"""Who is asked which instrument they have, and where each answer leads."""

from app.keyboard.connect.connection import Connection
from app.ui import remembered
from app.ui.settings import settings
from tests.keyboard.rig import Rig


def say(user, model, then):
    def answer(dialog):
        user.click(dialog, model)
        user.click(dialog, then)

    return answer


def test_cancelling_connect_returns_to_the_question_and_it_is_asked_only_once(user, cable):
    user.answers = [say(user, "E-09", "Connect it…"), "Cancel", "Try it emulated"]
    window = user.launch()
    user.wait(lambda: window.session.live)
    assert (window.session.connection, window.notices.offers.isVisible()) == (Connection(model="e-09"), False)
    again = user.launch()
    user.wait(lambda: again.session.live)
    assert (user.editor.model.id, len(user.read)) == ("e-09", 3)


def test_closing_the_question_gives_the_emulator(user):
    user.answers = [lambda dialog: dialog.reject()]
    user.launch()
    user.wait(lambda: user.window.session.live)
    assert user.window.session.connection.is_emulated


def test_a_model_on_the_command_line_skips_it(user):
    user.launch("dp90e")
    user.wait(lambda: user.window.session.live)
    assert (user.editor.model.id, user.read) == ("dp90e", [])


def test_an_earlier_versions_settings_skip_it(user):
    settings().setValue("connection/last", Connection(model="e-56").model_dump_json())
    user.launch()
    user.wait(lambda: user.window.session.live)
    assert (user.editor.model.id, user.read, remembered.is_backup_due()) == ("e-56", [], False)


def test_a_piano_is_offered_no_backup(user, cable):
    cable.rig = Rig("dp90se")

    def connect(dialog):
        user.wait(dialog.output.count)
        dialog.output.setCurrentText("UM-ONE out")
        user.click(dialog, "Connect")

    user.answers = [say(user, "DP90Se", "Connect it…"), connect]
    offers = user.launch().notices.offers
    user.wait(offers.isVisible)
    assert offers.label.text().startswith("Your DP90Se is connected. It cannot be backed up")


def test_the_answer_serves_a_later_run_and_a_port_with_no_input(user, cable):
    cable.rig, chosen = Rig("dp90se"), []
    user.answers = [say(user, "DP90Se", "Try it emulated")]
    window = user.launch()
    user.wait(lambda: window.session.live)

    def connect(dialog):
        user.wait(dialog.output.count)
        dialog.output.setCurrentText("UM-ONE out")
        for place in (dialog.input.count() - 1, dialog.input.findData("UM-ONE in")):
            dialog.input.setCurrentIndex(place)
            chosen.append((dialog.model.currentText(), dialog.connection.model))
        user.click(dialog, "Connect")

    again = user.launch()
    user.press("Ctrl+Shift+C", connect)
    user.wait(lambda: again.session.live and not again.session.connection.is_emulated)
    assert (user.editor.model.id, chosen) == ("dp90se", [("Your DP90Se", "dp90se"), ("Detect it", None)])
