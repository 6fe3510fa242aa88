import re

import pytest

import hydrostats as hs
from tests import doc_tables
from tests.published import CASES
from tests.shared import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCKS = {
    page.name: re.findall(r"```python\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)
    for page in PAGES
}


@pytest.mark.parametrize("name", [name for name, blocks in BLOCKS.items() if blocks])
def test_the_examples_run(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    record = hs.example().record
    record.values.rename("flow_m3s").to_csv("gauge.csv")
    names = {"hs": hs, "record": record}
    for block in BLOCKS[name]:
        exec(block, names)
        for expression, value in re.findall(r"^(\S.*?)  # (\d+\.\d+)$", block, re.MULTILINE):
            assert f"{eval(expression, names):.{len(value.partition('.')[2])}f}" == value


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\(([\w./-]+)(?:#[\w-]+)?\)", page.read_text(encoding="utf-8"))
    assert [link for link in links if not (page.parent / link).exists()] == []


def test_the_tables_from_the_code_are_current():
    assert doc_tables.families() in (ROOT / "docs/distributions.md").read_text(encoding="utf-8")
    assert doc_tables.settings() in (ROOT / "docs/settings.md").read_text(encoding="utf-8")
    validation = (ROOT / "docs/validation.md").read_text(encoding="utf-8")
    assert all(f"| {case.what} | {', '.join(case.expected.split())} |" in validation for case in CASES)
