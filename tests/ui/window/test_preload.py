from app.library.store import Library
from app.ui.window.preload import Preloader


def preload(user):
    preloader = Preloader(user.window.session, user.window.pages)
    with user.qtbot.waitSignal(preloader.finished, timeout=30_000):
        preloader.start(0)
    pages = user.window.pages
    return [type(pages.widget(index)).__name__ for index in range(pages.count())]


def test_the_slow_pages_are_built_unseen_and_read_nothing(user):
    window = user.open("e-56")
    assert preload(user) == ["MixerPage", "ProgramsPage", "LibraryPage"]
    user.rest()
    assert window.pages.currentIndex() == 0
    assert not user.editor.stored
    window.show_page("programs")
    user.wait(lambda: user.editor.stored)
    assert window.pages.count() == 3


def test_a_damaged_library_is_left_for_its_page_to_explain(user):
    with Library() as library:
        path = library.path
    path.write_bytes(damaged := b"not a database" * 500)
    window = user.open()
    assert preload(user) == ["MixerPage"]
    assert window.pages.show_page("library").trouble.isVisible()
    assert path.read_bytes() == damaged
