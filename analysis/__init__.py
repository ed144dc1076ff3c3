"""The numeric core. It needs no IFC, writes no files and prints nothing."""
