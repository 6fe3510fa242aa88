"""The saved analyses that a class hands in, loose or zipped."""

from collections.abc import Callable, Iterator, Sequence

from ..analysis import Study, saved
from ..analysis.inputs import given
from ..errors import HydrostatsError
from ..fitting.bootstrap import Progress
from ..stations.decode.archive import is_archive, members
from .marking import Submission

MOST_SUBMISSIONS = 500


def _listed(name: str, content: bytes) -> list[tuple[str, Callable[[], bytes] | str]]:
    try:
        inside = members(content) if is_archive(content) else {name: lambda: content}
    except HydrostatsError as error:
        return [(name, str(error))]
    return list(inside.items()) or [(name, "The archive holds no saved analysis.")]


def _opened(name: str, read: Callable[[], bytes] | str) -> Submission:
    if isinstance(read, str):
        return Submission(name, read)
    try:
        work = Study(**given(saved.load(read())))
        return Submission(name, work, work.saved is not None and work.saved.version == 1)
    except HydrostatsError as error:
        return Submission(name, str(error))


def submissions(files: Sequence[tuple[str, bytes]], progress: Progress | None = None) -> Iterator[Submission]:
    """One at a time, so that only one student's record is in memory."""
    listed = [entry for file in files for entry in _listed(*file)]
    if len(listed) > MOST_SUBMISSIONS:
        raise HydrostatsError(f"That is {len(listed):,} files. Mark at most {MOST_SUBMISSIONS} at once.")
    for done, entry in enumerate(listed, 1):
        yield _opened(*entry)
        if progress:
            progress(done / len(listed))
