import pytest

from tests.editing.rig import Player


@pytest.fixture
def play(monkeypatch, tmp_path):
    players = []

    def start(model="e-96", **options):
        players.append(Player(model, monkeypatch, tmp_path, **options))
        return players[-1]

    yield start
    for player in players:
        player.shut_down()
