"""The README and the pages under docs/ say what the program does."""

import functools
import re
import shlex
from pathlib import Path

import pytest
import typer

from sootline.config.messages import catalogue
from sootline.daemon.cli.main import build_app
from sootline.daemon.station.config import load_station

ROOT = Path(__file__).parents[2]
README = ROOT / "README.md"
PAGES = [README, ROOT / "CONTRIBUTING.md", ROOT / "CHANGELOG.md", *sorted((ROOT / "docs").glob("*.md"))]
FENCED = re.compile(r"^ *```(\w*)\n(.*?)^ *```$", re.MULTILINE | re.DOTALL)
every_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def blocks(page, language):
    return [text for kind, text in FENCED.findall(page.read_text("utf-8")) if kind == language]


def test_the_readme_commands_print_what_it_shows(sootline, monkeypatch):
    """In their order and in one data folder, since `list` and `verify` look at the tests before them."""
    monkeypatch.chdir(ROOT)
    examples = "".join(blocks(README, "console")).split("$ sootline ")[1:]
    assert examples
    for example in examples:
        command, *shown = example.splitlines()
        ran = sootline(*shlex.split(command))
        printed = [line.strip() for line in ran.out.splitlines()]
        assert ran.status == (1 if " FAIL " in example else 0), (command, ran.err)
        assert printed, command
        for line in shown:
            assert line.strip() in printed, command


def command_lines(page):
    """The arguments after each `sootline` that begins a line of code or a span of it."""
    text = page.read_text("utf-8").replace("\\\n", " ")
    code = [block for kind, block in FENCED.findall(text) if kind in ("", "sh", "bat", "console")]
    code += re.findall(r"^    (.*)", FENCED.sub("", text), re.MULTILINE)
    code += [span.replace("\n", " ") for span in re.findall(r"`([^`]+)`", FENCED.sub("", text))]
    lines = re.findall(r"^(?:\$ )?sootline +(.+)", "\n".join(code), re.MULTILINE)
    return [shlex.split(re.split(r" [|>] ", re.sub(r"\[(.*?)\]", r"\1", line))[0], comments=True) for line in lines]


@functools.cache
def program():
    return typer.main.get_command(build_app())


def unknown_words(arguments):
    command, rest = program(), list(arguments)
    while hasattr(command, "commands") and rest and not rest[0].startswith("-"):
        if rest[0] not in command.commands:
            return rest[:1]
        command = command.commands[rest.pop(0)]
    known = {"--help", *(name for parameter in command.params for name in parameter.opts)}
    return [word for word in rest if re.match(r"--?[a-z]", word) and word.partition("=")[0] not in known]


@every_page
def test_each_command_line_has_a_known_command_and_options(page):
    assert {shlex.join(line): wrong for line in command_lines(page) if (wrong := unknown_words(line))} == {}


def test_a_wrong_command_line_is_found_wherever_it_stands(write):
    page = write(
        "page.md",
        "Run `sootline lab\ngrubs 1` or `sootline demo [--scene NAME]`.\n\n    sootline lsit\n\n"
        "```console\n$ sootline init \\\n  --name a --port b   # --remark\n```\n",
    )
    found = [word for line in command_lines(page) for word in unknown_words(line)]
    assert sorted(found) == ["--port", "--scene", "grubs", "lsit"]


def test_the_example_station_file_loads(write):
    [example] = blocks(ROOT / "docs" / "station-file.md", "yaml")
    station = load_station(write("lane.yaml", example))
    assert (station.name, list(station.instruments)) == ("lane-1", ["smoke", "tachometer", "sound"])
    assert station.budget_rows["smoke"][0].component(2, "row").bound == 0.1


def test_troubleshooting_quotes_each_message_as_it_is_written():
    """A row holds quotations parted by semicolons, in which … stands for any words, and then their codes."""
    page, english = (ROOT / "docs" / "troubleshooting.md").read_text("utf-8"), catalogue("en")
    rows = re.findall(r"^\| (.+?) \| ((?:`[\w.]+`(?:, )?)+) \|", page, re.MULTILINE)
    assert rows
    for quotations, codes in rows:
        patterns = [".*".join(map(re.escape, each.split(" … "))) for each in quotations.split("; ")]
        for code in re.findall(r"`(.+?)`", codes):
            assert any(re.search(pattern, english[code]) for pattern in patterns), (code, quotations)


def prose(page):
    return FENCED.sub("", page.read_text("utf-8"))


def anchors(page):
    """As GitHub makes them from the headings."""
    headings = re.findall(r"^#+ +(.+)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def broken_links(page):
    targets = re.findall(r'(?:\]\(|src=")([^)"\s]+)', re.sub(r"`[^`]+`", "", prose(page)))
    for target in (each for each in targets if "://" not in each):
        name, _, anchor = target.partition("#")
        file = page.parent / name if name else page
        if not file.exists() or (anchor and anchor not in anchors(file)):
            yield target


@every_page
def test_each_relative_link_leads_somewhere(page):
    assert list(broken_links(page)) == []


def test_a_broken_link_is_found(write):
    page = write("page.md", '# `init`, first\n[a](#init-first) [b](page.md#last) ![c](lost.png) <img src="gone.png">\n')
    assert list(broken_links(page)) == ["page.md#last", "lost.png", "gone.png"]


def test_the_readme_leads_to_every_page():
    paths = [page.relative_to(ROOT).as_posix() for page in PAGES[1:]]
    assert [path for path in paths if f"({path})" not in README.read_text("utf-8")] == []
