"""The model as flat arrays, and the ways to load it: gravity, modes and a push."""
