"""`Assessment` to words, figures and the PDF."""
