"""The reader's doubts as questions: the words for each choice, and the settings that make it."""

from ..findings import Remedy
from ..stations import Doubt
from ..stations.layout.stacked_series import shown_series
from ..text import shorten

_LABELS = {
    "tail": {"low": "Low flows", "high": "Floods"},
    "date_order": {"dmy": "Day first", "mdy": "Month first", "ymd": "Year first"},
    "step": {"undated": "One a year", "daily": "Days", "monthly": "Months"},
    "select": {"all": "All, as one record"},
    "lines": {"all": "As it was read"},
    "time_column": {"none": "No dates"},
    "year_label": {"end": "Named for its end", "start": "Named for its start", "calendar": "Calendar years"},
    "duplicates": {
        "first": "The first", "last": "The last", "mean": "Their mean", "max": "The largest",
        "min": "The smallest", "keep": "All, without dates",
    },
}  # fmt: skip
_LONGEST_LABEL = 44


def choice_label(doubt: Doubt, choice: str) -> str:
    if label := _LABELS.get(doubt.option, {}).get(choice):
        return label
    if doubt.option == "missing":
        return "It is a flow" if choice == doubt.choices[0] else "It means missing"
    shown = {
        "select": shown_series(choice),
        "member": choice.rpartition("/")[2],
        "lines": f"Lines {choice.replace('-', ' to ')}",
    }
    return shorten(shown.get(doubt.option, choice), _LONGEST_LABEL)


def answer(doubt: Doubt, choice: str) -> Remedy:
    """Floods or low flows is a setting of the analysis. Any other answer has the file read again."""
    settings = {"tail": choice} if doubt.option == "tail" else {"reader": {doubt.option: choice}}
    return Remedy(choice_label(doubt, choice), settings)
