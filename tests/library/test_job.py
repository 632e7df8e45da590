from concurrent.futures import ThreadPoolExecutor
from unittest.mock import MagicMock, Mock

import pytest

from app.library.job import LibraryJob, _run
from app.library.store import LibraryError
from models.errors import Cancelled
from tests.library.support import until_cancelled, until_it_dies


def test_a_job_reports_progress_and_stops_when_it_is_cancelled(library, qtbot):
    job = LibraryJob(library.path, until_cancelled)
    with ThreadPoolExecutor() as threads:
        running = threads.submit(job.run)
        qtbot.waitUntil(lambda: bool(job.total), timeout=60_000)
        job.cancel()
    assert (job.total, running.result()) == (7, "cancelled")


def test_a_job_that_is_cancelled_in_the_queue_never_begins(library):
    job = LibraryJob(library.path, until_it_dies)
    job.cancel()
    with pytest.raises(Cancelled):
        job.run()
    assert library.marks() == set()


def test_a_job_that_dies_says_so_and_what_it_saved_is_kept(library):
    with pytest.raises(LibraryError, match="stopped unexpectedly"):
        LibraryJob(library.path, until_it_dies).run()
    assert library.marks() == {"saved"}


def broken_windows_pipe():
    return MagicMock(**{f"{use}.side_effect": BrokenPipeError for use in ("poll", "send", "recv")})


def test_a_worker_that_dies_on_windows_ends_the_job(library, monkeypatch):
    ours = broken_windows_pipe()
    monkeypatch.setattr("multiprocessing.get_context", lambda _: Mock(Pipe=lambda: (ours, MagicMock())))
    with pytest.raises(LibraryError, match="stopped unexpectedly"):
        LibraryJob(library.path, until_cancelled).run()


def test_a_worker_whose_program_has_ended_on_windows_takes_it_as_a_cancel(library, monkeypatch):
    monkeypatch.setattr("signal.signal", Mock())
    _run(library.path, until_cancelled, pipe := broken_windows_pipe())
    pipe.send.assert_called_with(("result", "cancelled"))
