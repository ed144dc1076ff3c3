"""Shapes in plain numbers: nothing here knows IFC. Lengths are in mm."""
