"""Cases from tables as people save them, against the same cases in a list."""

import datetime
import io
import json
import re
import zipfile

import openpyxl
import pandas as pd
import pytest
from echo_model import STUDY
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from herdlab import StudyError, run_study, table
from herdlab.cli import main
from herdlab.study.resolve import resolve
from herdlab.study.schema import plain

LISTED = [
    {"label": "été, wet", "r": 0.25, "R": 1250.5, "count": 3, "mode": "fast"},
    {"label": "2", "r": 0.125, "R": -2, "mode": "slow"},
]
CLEAN = 'label,r,R,count,mode\n"été, wet",0.25,1250.5,3,fast\n2,0.125,-2,,slow\n'
GERMAN = "label;r;R;count;mode\r\nété, wet;0,25;1.250,5;3;fast\r\n2;0,125;-2;;slow\r\n"
ROWS = [list(LISTED[0]), *([case.get(name) for name in LISTED[0]] for case in LISTED)]


@pytest.fixture
def read(tmp_path):
    def resolved(content, **keys):
        if isinstance(content, str | bytes):
            raw = content if isinstance(content, bytes) else content.encode()
            (tmp_path / "points.csv").write_bytes(raw)
            content = "points.csv"
        elif isinstance(content, openpyxl.Workbook):
            content.save(tmp_path / "points.xlsx")
            content = "points.xlsx"
        return resolve("a", plain(STUDY | {"cases": content} | keys), ("a",), tmp_path)

    return resolved


def workbook(rows, **others):
    book = openpyxl.Workbook()
    for title, content in {"Cases": rows, **others}.items():
        sheet = book.create_sheet(title)
        for row in content:
            sheet.append(row)
    return book


def stray_cell(book):
    book["Cases"]["XFD5000"] = "x"
    return book


def hiding(book, title):
    book[title].sheet_state = "hidden"
    return book


SAME = {
    "clean": CLEAN,
    "semicolons": GERMAN,
    "declared": "sep=;\n" + GERMAN,
    "tabs": GERMAN.replace(";", "\t").encode("utf-16"),
    "mark": "\ufeff" + CLEAN,
    "code page": GERMAN.encode("cp1252"),
    "title": 'Scan of r, "final"\n\n# 2024\n' + CLEAN,
    "empty rows": CLEAN.replace("\n", ",,\n,,,,,,\n\n"),
    "letter case": CLEAN.replace("label", "Label")
    .replace("count,mode", "COUNT,Mode")
    .replace("fa", "Fa"),
    "spaces": CLEAN.replace(",0", " , 0").replace(",R,", ", R ,"),
    "quoted commas": CLEAN.replace("0.25", '"0,25"').replace("1250.5", '"1\u202f250,5"'),
    "thousands": CLEAN.replace("1250.5", '"1,250.5"').replace("-2", "−2.0E+00"),
    "percent": CLEAN.replace("0.25", "25%").replace("0.125", "1/8"),
    "row numbers": "".join(f"{i or ''},{line}\n" for i, line in enumerate(CLEAN.splitlines())),
    "header again": CLEAN.replace("\n2,", "\nlabel,r,R,count,mode\n# dry\n2,"),
    "workbook": workbook(ROWS, Notes=[["from the field"]]),
    "hidden sheet": hiding(workbook(ROWS, Old=[["R"], ["#REF!"]]), "Old"),
    "moved": workbook([["A title"], [], *([None, *row] for row in ROWS)]),
    "frame": pd.DataFrame(LISTED),
    "indexed frame": pd.DataFrame(LISTED).convert_dtypes().set_index("label"),
}


@pytest.mark.parametrize("form", SAME)
def test_the_same_cases_saved_another_way(read, form, capsys):
    assert read(SAME[form]) == read(LISTED)
    assert ("row 2: is not UTF-8" in capsys.readouterr().err) == (form == "code page")


@pytest.mark.parametrize(
    ("content", "values"),
    [
        ("R\n0,5\n1,250\n", [0.5, 1.25]),
        ("R\n1.250\n2\n", [1.25, 2]),
        ("R;r\n1.250;0.5\n", [1.25]),
        ("R;r\n1.000.000;0,5\n", [1e6]),
        ("# R\n0.30000000000000004\n", [0.1 + 0.2]),
    ],
)
def test_a_mark_is_read_as_the_other_numbers_show(read, content, values):
    assert read(content).cases["R"] == values


def test_columns_may_be_free_names_and_cells_expressions(read):
    study = read("S,t,R\n0.1,4,2*t\n0.2,5,3\n", parameters={"r": "1 - s"})
    assert [study.columns[name].values.tolist() for name in "rR"] == [[0.9, 0.8], [8, 3]]


REFUSED = [
    ("R;count\n1.250;2\n", "points.csv, row 2, column R: '1.250' may have a decimal point"),
    ('R,r\n"1,250",0.5\n', "row 2, column R: '1,250' may have a decimal comma"),
    ("r,R\n\n0,25,1\n", "row 3: has '1' beyond the header's 2 cells; write decimals with a point"),
    ("r,R\n0.25\n", "row 2: has 1 of the header's 2 cells"),
    ("Title\nr,R\n0,1\n\n2,1\n", "a.cases: points.csv, row 5, column r: must be at most 1, not 2"),
    ("r,R\n0.5,1/(r - 0.5)\n", "row 2, column R: must be a finite number"),
    ("R\n1\nNaN\n", "row 3, column R: must be a finite number"),
    ("R\n1\n#DIV/0!\n", "row 3, column R: must be a finite number"),
    ("R\n2024-01-02\n", "row 2, column R: holds the date"),
    ("count\n1.5\n", "row 2, column count: must be a whole number"),
    ("r,mode\n0,fsat\n", "column mode: unknown choice 'fsat'"),
    ("r,cuont\n0,1\n", "unknown column 'cuont'; did you mean 'count'"),
    ("count,Count,r,r\n1,1,0,0\n", "unknown column 'Count'"),
    ("r,r\n0,0\n", "two columns for 'r'"),
    ("r,,R\n0,5,1\n", "row 2, column B: holds '5' but has no heading"),
    ('label,r\n"a,0\nb,1\n', "row 2: has a quote"),
    ("label,R\na,1\nb,2.5\nTotal,3.5\n", "row 4: holds the sums of the rows above"),
    ("label,R\na\0,1\n", "has a control character"),
    ("R\nn/a\n", "leave the cell empty for the default"),
    ("0,1\nr,R\n0,1\n", "row 1: has values above the header"),
    ("1,2\n3,4\n", "no row names a parameter"),
    ("r R\n0 1\n", "spaces between its columns"),
    ("r,R\n", "no rows below"),
    ("", "it is empty"),
    (b"PK\x03\x04 cut short", "damaged"),
    (workbook([["R"], [datetime.date(2024, 3, 1)]]), "row 2, column R: holds the date"),
    (workbook([["r", "R"], [0, "=A2+1"]]), "row 2, column B: has a formula without a result"),
    (workbook([["r", "R"], [0, "#N/A"]]), "row 2, column B: holds the error '#N/A'"),
    (stray_cell(workbook(ROWS)), "remove cells far from the table"),
    (workbook([["R"], [True]]), "row 2, column R: must be a finite number"),
    (workbook(ROWS, More=ROWS), "on the sheets 'Cases' and 'More'"),
    (pd.DataFrame({"r": [0, float("inf")]}), "the DataFrame, row 1, column r"),
]


@pytest.mark.parametrize(("content", "message"), REFUSED, ids=[message for _, message in REFUSED])
def test_what_is_wrong_or_ambiguous_gets_its_row_and_cause(read, content, message):
    with pytest.raises(StudyError) as caught:
        read(content)
    assert message in str(caught.value)


def test_what_may_not_be_meant_is_said_aloud(read, capsys):
    read("r,R\n0.1,\n0.2,\n0.4,2\n")
    assert "row 2: R is empty here and 1 more, so it takes its default" in capsys.readouterr().err
    read("r,R\n0.1,1\n0.2,4\n0.3,5\n")
    assert "row 4: is read as a case; if it sums up" in capsys.readouterr().err
    read("r,R\n0.1,\n0.2,\n0.4,2\n", parameters={"R": 1})
    assert not capsys.readouterr().err


@settings(
    max_examples=250,
    deadline=None,
    derandomize=True,
    database=None,
    suppress_health_check=list(HealthCheck),
)
@given(
    text=st.sampled_from([CLEAN, GERMAN]),
    place=st.integers(0, len(CLEAN)),
    cut=st.integers(0, 12),
    typed=st.binary(max_size=3) | st.text(',;\t\n"#.e-%r09 ', max_size=4).map(str.encode),
)
def test_any_slip_is_refused_clearly_or_read_into_a_recipe(read, text, place, cut, typed):
    try:
        study = read(text.encode()[:place] + typed + text.encode()[place + cut :])
    except StudyError as error:
        assert str(error).startswith("a.cases: points.csv") and str(error).isprintable()
    else:
        assert read(json.loads(study.recipe_text, parse_float=str)["cases"]) == study


def test_a_formula_gives_its_saved_result(read):
    written, saved = io.BytesIO(), io.BytesIO()
    workbook([["r", "R"], [0.5, "=A2*3"], [None, '=IF(A3,1,"")'], [1, "=B2"]]).save(written)
    with zipfile.ZipFile(written) as source, zipfile.ZipFile(saved, "w") as target:
        for name in source.namelist():
            xml = re.sub(rb"(\*3</f>)<v ?/>", rb"\1<v>1.5</v>", source.read(name))
            xml = re.sub(rb"<f>B2</f><v ?/>", b'<f t="shared" si="0"/><v>3</v>', xml)
            target.writestr(name, xml.replace(b'r="B3"', b'r="B3" t="str"'))
    assert read(saved.getvalue()).cases == {"r": [0.5, 1], "R": [1.5, 3]}


def test_joiners_wide_digits_and_spaces_in_a_workbook(read):
    rows = [["label", "Fails above"], ["a\u200db", "１．５"], ["c", "1\u00a0200"]]
    study = read(workbook(rows))
    assert (study.labels, study.cases) == (["a\u200db", "c"], {"fails_above": [1.5, 1200]})
    assert read(study.recipe()["cases"]) == study


def test_letter_case_that_could_mean_two_names_is_refused(read):
    with pytest.raises(StudyError, match="'KAPPA' may be kappa or Kappa"):
        read("KAPPA\n1\n", parameters={"R": "kappa + Kappa"})


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_an_exported_table_gives_its_points_again(suffix, tmp_path):
    cases = [{"label": "=1+1", "mode": "fast"}, {"label": "'b", "fails_above": 2}]
    sample = {"size": 4, "ranges": {"R": {"start": 1, "stop": 9}}}
    data = run_study(STUDY | {"cases": cases, "sample": sample})
    data.to_netcdf(tmp_path / "data.nc")
    assert main(["export", str(tmp_path / "data.nc"), str(tmp_path / f"points.{suffix}")]) == 0
    expected = table(data).drop(columns=["case", "sample"])
    for source in (tmp_path / f"points.{suffix}", table(data)):
        again = table(run_study(STUDY | {"cases": source}))
        pd.testing.assert_frame_equal(again[expected.columns], expected, check_exact=True)
