"""Concrete, steel and springs: their constants and their stress-strain laws."""
