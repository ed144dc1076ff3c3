"""Columns and beams: the formulas for their hinges, and the element that holds them."""
