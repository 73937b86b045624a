"""Reading a report back, as its reader would."""

import subprocess
from html.parser import HTMLParser

from support.system import program

MARKUP = '<script>x()</script> #panic("x") *b*'
STATION = """
name: lane-1
laboratory: {name: Example Laboratory, address: 1 Example Street, authorised_by: Head of laboratory}
instruments:
  smoke:
    driver: nanhua-nht6
    serial_number: SN-17
    calibration:
      k: {correction: 0, expanded: 0.05, coverage_factor: 2}
      n: {correction: 0, expanded: 2.0, coverage_factor: 2}
      certificate: UA-123/26
      valid_until: 2999-05-01
"""
TRUCK = ("0.340", "0.430", "0.459", "0.430")  # K = (0.415 ± 0.081) 1/m


def pdf_pages(content):
    """Each page's text, on one line."""
    ran = subprocess.run([program("pdftotext"), "-raw", "-", "-"], input=content, capture_output=True, check=True)
    return [" ".join(page.split()) for page in ran.stdout.decode().split("\f")[:-1]]


class Page(HTMLParser):
    def __init__(self, content):
        super().__init__()
        self.tags, self.links, self._words = [], [], []
        self.feed(content.decode())

    @property
    def text(self):
        return " ".join(" ".join(self._words).split())

    def handle_starttag(self, tag, attrs):
        self.tags.append(tag)
        self.links += [value for name, value in attrs if name in ("src", "href")]

    def handle_data(self, data):
        if self.tags[-1:] != ["style"]:
            self._words.append(data)
