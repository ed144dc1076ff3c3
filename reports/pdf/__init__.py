"""The report as a PDF. Python chooses the words and draws the figures; Typst sets them on pages."""

from taishin.reports.pdf.document import render_pdf

__all__ = ["render_pdf"]
