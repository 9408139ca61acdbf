"""xlsx files, and the exported price table."""

import csv
import datetime
import io
import zipfile

import openpyxl
import pytest

import pricediff_edu as pe
from pricediff_edu.tables import workbooks
from pricediff_edu.tables.export import market_table, price_table
from pricediff_edu.tables.reading import parse_market

TABLE = [["Name", "θ", "Users"], ["A", 4.125, 1200], ["B", "1.5", "3,000"]]
MARKET = pe.Market([4.125, 1.5], [1200, 3000], 100, names=["A", "B"])


@pytest.fixture
def save(tmp_path):
    def save(**sheets):
        book = openpyxl.Workbook()
        for title, rows in sheets.items():
            page = book.create_sheet(title)
            for row in rows:
                page.append(row)
        book.save(tmp_path / "market.xlsx")
        return tmp_path / "market.xlsx"

    return save


def test_a_table_away_from_the_corner_with_a_formula_total(save):
    rows = [
        ["Survey"],
        [],
        *([None, *row] for row in TABLE),
        [],
        [None, "Total", None, "=SUM(D4:D5)"],
    ]
    with pytest.warns(UserWarning, match="row 7"):
        assert pe.read_market(save(Notes=[["Read me"]], Data=rows), 100) == MARKET


def test_two_markets_in_one_workbook(save):
    path = save(Old=TABLE[:2], New=TABLE)
    with pytest.raises(ValueError, match="'Old' and 'New' each hold a market"):
        pe.read_market(path, 100)
    assert pe.read_market(path, 100, sheet="New") == MARKET


@pytest.mark.parametrize(
    ("cell", "words"),
    [
        ("=1+1", "formula"),
        (datetime.date(2024, 5, 1), "not a number"),
        (True, "not a number"),
        ("#N/A", "#N/A"),
    ],
)
def test_a_bad_cell_is_named(save, cell, words):
    with pytest.raises(ValueError, match=rf"Row 4, column B \('θ'\) .*{words}"):
        pe.read_market(save(Data=[*TABLE, ["C", cell, 1]]), 100)


def test_damaged_foreign_and_huge_workbooks(save, monkeypatch):
    path = save(Data=TABLE)
    whole, other = path.read_bytes(), io.BytesIO()
    with zipfile.ZipFile(other, "w") as archive:
        archive.writestr("content.xml", "")
    cases = {
        whole[:-50]: "damaged",
        other.getvalue(): "not an xlsx",
        b"\xd0\xcf\x11\xe0": "old xls",
    }
    for content, words in cases.items():
        with pytest.raises(ValueError, match=words):
            parse_market(content, 100)
    monkeypatch.setattr(workbooks, "MAX_UNPACKED_BYTES", len(whole))
    with pytest.raises(ValueError, match="unpacks to"):
        pe.read_market(path, 100)


def test_exported_names_stay_text():
    risky = ["=1+1", "+1", "-2", "@SUM(A1)", "\t=1", "007", "1-2", "May 5", "TRUE"]
    names = [*risky, 'Ünïcode, "quoted"', "Market"]
    outcome = pe.partial_pricing(pe.Market(range(1, 12), [1] * 11, 30, names=names), 2)
    _, *rows = csv.reader(io.StringIO(price_table(outcome).decode("utf-8-sig")))
    assert [row[0] for row in rows] == [*(f"'{name}" for name in risky), *names[-2:]]
    assert [float(row[3]) for row in rows] == outcome.prices.tolist()


@pytest.mark.parametrize("names", [None, ["a, b", "<i>", "c"]])
def test_the_editors_table_reads_back_exactly(names):
    market = pe.Market([1 / 3, 1.125, 2e-7], [1.125, 0, 1e16], 5, names=names)
    assert parse_market(market_table(market).encode(), 5)[0] == market
