"""Which of a workbook's sheets, or an archive's files, holds the record."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import replace

from ..errors import HydrostatsError
from .decode.workbook import EmptySheetError
from .options import AmbiguousFileError, Log, Options, listed
from .quantities import NAMES_FLOW, meaning
from .record import Record
from .vocabulary import fold

# Each gives its record, and the number of bytes that it took.
Contents = Mapping[str, Callable[[], tuple[Record, int]]]

_NOUNS = {"sheet": "sheet", "member": "file"}
_FINENESS = {"daily": 3, "monthly": 2, "annual": 1, "undated": 0}
_FEWEST_VALUES = 5
# The search for a better record ends here. What was not looked at is still offered.
_MOST_TRIED, _MOST_BYTES = 30, 20_000_000


def named(option: str, contents: Contents, options: Options) -> Record:
    """The record in the sheet or file that the caller chose."""
    wanted, names = getattr(options, option), list(contents)
    fitting = [name for name in names if fold(str(wanted)) in (fold(name), fold(name.rpartition("/")[2]))]
    if isinstance(wanted, int) and 1 <= wanted <= len(names):
        fitting.append(names[wanted - 1])
    if not fitting:
        raise HydrostatsError(
            f"There is no {_NOUNS[option]} {wanted!r}. Set {option}= to one of: {listed(names)}."
        )
    name = wanted if wanted in names else fitting[0]
    log = Log(options)
    log.chose(option, name, names)
    return _with_account(contents[name]()[0], log)


def best_of(option: str, contents: Contents, options: Options, hidden: Collection[str] = ()) -> Record:
    """The first dated record of flow, or the nearest thing to it. Hidden sheets are a last resort."""
    noun, names = _NOUNS[option], list(contents)
    records, errors = _read_each(contents, hidden)
    failures = {name: error for name, error in errors.items() if not isinstance(error, EmptySheetError)}
    ranks = {name: _rank(name, record, option) for name, record in records.items()}
    best = max(ranks, key=ranks.__getitem__, default=None)
    unsettled = {name: error for name, error in failures.items() if isinstance(error, AmbiguousFileError)}
    for name, question in unsettled.items():
        # A question about an earlier table must not be hidden behind a lesser one.
        if (
            best is None
            or not ranks[best][0]
            or (names.index(name) < names.index(best) and question.option != "column" and option == "sheet")
        ):
            raise question
    if best is None:
        name, failure = next(iter((failures or errors).items()))
        if len(names) == 1:
            raise failure
        raise HydrostatsError(f"No {noun} could be read. In {name!r}: {failure}") from failure
    log = Log(options)
    log.chose(option, best, names)
    if len(names) > 1:
        whole = "workbook" if option == "sheet" else "archive"
        log.note(f"The {noun} {best!r} was read, of {len(names)} in the {whole}.")
    for name in failures if option == "sheet" else ():
        if names.index(name) < names.index(best):
            log.note(f"The sheet {name!r} was passed over. {failures[name]}")
    rivals = [
        name for name in records if name != best and _is_rival(name, records[name], best, records[best])
    ]
    rivals += [name for name in names if name not in {*records, *errors, *hidden}]
    # One that could not be read may still be the one that is wanted.
    rivals += [name for name in failures if _flow(name) > _flow(best, records[best])]
    if rivals:
        text = f"The {noun} {best!r} was read, but the record may be in {listed(rivals, 3)}. Which is it?"
        log.doubt(option, [best, *rivals], text)
    return _with_account(records[best], log)


def _read_each(
    contents: Contents, hidden: Collection[str]
) -> tuple[dict[str, Record], dict[str, HydrostatsError]]:
    records: dict[str, Record] = {}
    errors: dict[str, HydrostatsError] = {}
    spent = 0
    for name in list(contents)[:_MOST_TRIED]:
        if spent > _MOST_BYTES or (records and name in hidden):
            break
        try:
            records[name], size = contents[name]()
            spent += size
        except HydrostatsError as error:
            errors[name] = error.with_traceback(None)
    return records, errors


def _flow(name: str, record: Record | None = None) -> int:
    """1 for flow, −1 for another quantity, 0 if neither the record nor the name that it goes by says."""
    own = meaning(f"{record.values.name} ({record.unit})") if record else 0
    if record and record.unit in ("m", "cm", "ft", "degC"):
        return -1
    score = own if own >= NAMES_FLOW or own < 0 else meaning(name.rpartition("/")[2])
    return 1 if score >= NAMES_FLOW else -1 if score < 0 else 0


def _rank(name: str, record: Record, option: str) -> tuple[bool, int, int]:
    """Sheets are in their author's order. Files are in none, so there the finest step is taken."""
    size = int(record.values.count())
    if record.step == "undated" or size < _FEWEST_VALUES:
        return False, 0, size
    return True, _flow(name, record), _FINENESS[record.step] * (option == "member")


def _is_rival(name: str, record: Record, best_name: str, best: Record) -> bool:
    """Whether a record is as likely to be wanted: not another quantity, a copy or a summary of the best."""
    if record.values.count() < _FEWEST_VALUES or record.values.equals(best.values):
        return False
    flow, best_flow = _flow(name, record), _flow(best_name, best)
    coarser = _FINENESS[record.step] < _FINENESS[best.step]
    return flow > best_flow or (flow >= min(best_flow, 0) and not coarser)


def _with_account(record: Record, log: Log) -> Record:
    reading = record.reading and replace(record.reading, choices=log.choices | record.reading.choices)
    doubts = (*log.ordered_doubts(), *record.doubts)
    return replace(record, notes=(*log.notes, *record.notes), reading=reading, doubts=doubts)
