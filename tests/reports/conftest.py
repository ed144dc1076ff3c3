import io

import pytest
from pypdf import PdfReader

from taishin.analysis import Options, Rectangle, rate, regular_frame
from taishin.reports.pdf import render_pdf


class Report:
    """A PDF read back. Lines break anywhere, so text is compared without its white space."""

    def __init__(self, assessment, language="en"):
        self.bytes = render_pdf(assessment, language)
        self.reader = PdfReader(io.BytesIO(self.bytes))
        self.pages = [Text(page.extract_text()) for page in self.reader.pages]
        self.text = Text("".join(page.words for page in self.pages))


class Text:
    def __init__(self, words):
        self.words = "".join(words.replace("\u200b", "").split())

    def __contains__(self, words):
        return Text(words).words in self.words

    def __repr__(self):
        return self.words


@pytest.fixture(scope="session")
def assessment():
    """Two storeys of two bays by one, with assumed bars, pushed along and across."""
    building = regular_frame([6000, 6000], [7000], [4000, 3500], Rectangle(600, 600), Rectangle(400, 700))
    return rate(building, options=Options(directions=(0.0, 90.0)))


@pytest.fixture(scope="session")
def read_back():
    return Report


@pytest.fixture(scope="session")
def english(assessment):
    return Report(assessment)
