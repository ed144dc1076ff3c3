"""The figures of a report. Each is a function from an assessment to SVG, at the size it is printed."""
