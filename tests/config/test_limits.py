"""Input past a stated limit is refused, in a process whose memory and processor time are capped."""

import subprocess
import sys
import zipfile

import openpyxl
import pytest

pytest.importorskip("resource")

READER = """
import resource, sys
from pathlib import Path
from sootline.config import documents
from sootline.config.notices import InputError
from sootline.daemon.records.traces import read_trace
import openpyxl

resource.setrlimit(resource.RLIMIT_CPU, (20, 20))
resource.setrlimit(resource.RLIMIT_DATA, (400 * 2**20,) * 2)
for path in map(Path, sys.argv[1:]):
    try:
        documents.load(path) if path.suffix == ".yaml" else sum(1 for _ in read_trace(path))
        print("read")
    except InputError as error:
        print(error)
"""


def laughs(first):
    return f"a0: &a0 {first}\n" + "".join(f"a{n}: &a{n} [{', '.join([f'*a{n - 1}'] * 9)}]\n" for n in range(1, 12))


TEXTS = {
    "large.yaml": ("a: " + "x" * 2**20, "limit of 1 MB"),
    "brackets.yaml": ("a: " + "[" * 500_000, "limit of 32 levels"),
    "dashes.yaml": ("a:\n" + "- " * 400_000, "limit of 32 levels"),
    "chain.yaml": ("a0: &a0 1\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}]\n" for n in range(99)), "limit of 32 levels"),
    "laughs.yaml": (laughs("x"), "aliases are spelt out"),
    "long-laughs.yaml": (laughs("x" * 500_000), "aliases are spelt out"),
    "aliases.yaml": ("a: &a 1\nb: [" + "*a, " * 1001 + "]", "limit of 1000 aliases"),
    "values.yaml": ("a: [" + "1, " * 100_000 + "]", "limit of 100000 values"),
    "readings.yaml": ("a: [" + "13.6, " * 50_000 + "]", "read"),
    "line.csv": ("time_s,k\n0,1\n1," + "1" * 5_000_000, "line 3: is longer than the limit of 65536"),
    "lines.csv": ("time_s,k\n0,1" + "\n" * 5_000_000, "limit of 5,000,000 lines"),
    "columns.csv": ("time_s,k" + ",x" * 600 + "\n0,1\n", "limit of 512 columns"),
    "titles.csv": ("1,2\n" * 300 + "time_s,k\n0,1\n", "first 200 rows"),
    "quote.csv": ('time_s,k,note\n0,1,"\n' + "1,1,\n" * 100_000, "line 2: a quotation mark"),
    "still.csv": ("time_s,k\n" + "0,1\n" * 20_000, "time stands still"),
    "heading.csv": ("time_s,k," + "a (" * 20_000 + "\n0,1," + "1 " * 20_000 + "\n", "read"),
}


def padded_workbook(path, part, megabytes, padding=b" "):
    openpyxl.Workbook().save(path)
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as book, book.open(part, "w") as file:
        for _ in range(megabytes):
            file.write(padding * (2**20 // len(padding)))


def test_each_limit(tmp_path, write, monkeypatch):
    expected = {write(name, text): message for name, (text, message) in TEXTS.items()}
    with (tmp_path / "large.csv").open("wb") as file:
        file.truncate(257 * 2**20)
    padded_workbook(tmp_path / "texts.xlsx", "xl/sharedStrings2.xml", 17)
    padded_workbook(tmp_path / "sheets.xlsx", "xl/worksheets/sheet2.xml", 129)
    padded_workbook(tmp_path / "row.xlsx", "xl/worksheets/sheet2.xml", 3)
    padded_workbook(tmp_path / "rows.xlsx", "xl/worksheets/sheet2.xml", 7, b"<row/>")
    expected |= {
        tmp_path / "rows.xlsx": "limit of 1048576 rows",
        tmp_path / "row.xlsx": "a row of more than the limit of 1 MB",
        tmp_path / "large.csv": "limit of 256 MB",
        tmp_path / "texts.xlsx": "limit of 16 MB",
        tmp_path / "sheets.xlsx": "limit of 128 MB",
        tmp_path: "is not a file",
    }
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "1")  # each thread reserves memory when openpyxl imports numpy
    ran = subprocess.run([sys.executable, "-c", READER, *expected], capture_output=True, text=True, check=True)
    for (path, message), said in zip(expected.items(), ran.stdout.splitlines(), strict=True):
        assert said == "read" if message == "read" else message in said, path.name
