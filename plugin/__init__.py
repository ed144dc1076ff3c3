"""Seismic rating of reinforced-concrete buildings, straight from their IFC files."""
