"""IFC to `Building`, and `Assessment` back to IFC."""
