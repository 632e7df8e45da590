from concurrent.futures import ThreadPoolExecutor

import pytest

from app.library.job import LibraryJob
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
