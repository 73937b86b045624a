"""A report as the bytes of a PDF, through typst, or of one self-contained HTML file."""

import base64
import json
from contextlib import suppress
from dataclasses import fields, is_dataclass
from functools import cache
from pathlib import Path
from typing import Any

from ...config.notices import InputError
from .console import printable
from .model import COLOURS, CertifiedTest, Facts, Report, Signatures

MEDIA_TYPES = {"pdf": "application/pdf", "html": "text/html; charset=utf-8"}
_NO_BREAK = "\N{NO-BREAK SPACE}"
_TEMPLATES = Path(__file__).parent / "templates"
_SVG = "data:image/svg+xml;base64,"
_PAGE_LINES = 60  # on A4, as report.css prints it
_FRAME_LINES = 12  # the heading, the explanation and the foot
_CODE_LINES = 10  # a QR code with its fingerprint


def known_format(name: str) -> str:
    if name not in MEDIA_TYPES:
        raise InputError(f"a report cannot be written as `{name}`. Choose from: {', '.join(MEDIA_TYPES)}.")
    return name


def format_of(path: Path) -> str:
    """The format that a file's name asks for."""
    suffix = path.suffix.lower().removeprefix(".")
    suffix = "html" if suffix == "htm" else suffix
    if suffix not in MEDIA_TYPES:
        raise InputError(f"{path}: the name does not tell the report's format. End it in .pdf or .html.")
    return suffix


def render(report: Report, format: str) -> bytes:
    return _pdf(report) if known_format(format) == "pdf" else _html(report)


def _as_data(value: Any) -> Any:
    """Without control characters, which could hide or reorder the text around them."""
    if is_dataclass(value):
        return {field.name: _as_data(getattr(value, field.name)) for field in fields(value)}
    if isinstance(value, list | tuple):
        return [_as_data(item) for item in value]
    if isinstance(value, str):  # a no-break space keeps a number such as 250 000 on one line
        return _NO_BREAK.join(map(printable, value.split(_NO_BREAK)))
    return value


def _pdf(report: Report) -> bytes:
    import typst

    def typeset(logo: bytes) -> bytes:
        inputs = {"report": _as_data(report), "colours": COLOURS, "logo": list(logo)}
        encoded = {name: json.dumps(value) for name, value in inputs.items()}
        return typst.compile(_TEMPLATES / "report.typ", root=_TEMPLATES, font_paths=_fonts(), sys_inputs=encoded)

    if report.letterhead.logo:
        # A recording cannot be mended, so a picture that does not decode must not cost it its report.
        with suppress(typst.TypstError, ValueError):
            return typeset(base64.b64decode(report.letterhead.logo.partition(",")[2]))
    return typeset(b"")


@cache
def _fonts() -> Any:
    """DejaVu Sans comes with matplotlib and matches the plots. The system's fonts supply other scripts."""
    import matplotlib
    import typst

    return typst.Fonts(font_paths=[str(Path(matplotlib.get_data_path(), "fonts", "ttf"))])


def _html(report: Report) -> bytes:
    page: str = _page_template().render(report=_as_data(report), colours=COLOURS, fit=_fit(report))
    return page.encode()


def _fit(report: Report) -> float:
    """Find the scale at which a browser prints a certificate on one page. With no script, it can only be estimated."""

    def lines(text: str, letters: float) -> int:
        return sum(1 + int(len(each) / letters) for each in text.split("\n"))

    def height(scale: float) -> float:
        """Count in lines of text. A smaller scale also puts more letters in each."""
        head = report.letterhead
        total = _FRAME_LINES + 2.0 * len(report.stamps) + lines(f"{head.name}\n{head.address}", 40 / scale)
        for block in report.front:
            if isinstance(block, CertifiedTest):
                said = sum(lines(each, 70 / scale) for each in (block.title, *(line.text for line in block.lines)))
                total += max(_CODE_LINES, 3 + 1.1 * said + 1.6 * len(block.results))
            elif isinstance(block, Facts | Signatures):
                facts = block.facts if isinstance(block, Facts) else block.places
                total += 2 + 1.3 * max(lines(each.value, 22 / scale) for each in facts)
        return total * scale

    return next((each / 100 for each in range(100, 20, -2) if height(each / 100) <= _PAGE_LINES), 0.2)


@cache
def _page_template() -> Any:
    import jinja2

    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(_TEMPLATES), autoescape=True, trim_blocks=True, undefined=jinja2.StrictUndefined
    )
    environment.filters["svg_uri"] = lambda svg: _SVG + base64.b64encode(svg.encode()).decode()
    return environment.get_template("report.html")
