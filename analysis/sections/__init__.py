"""Cross-sections: their shapes, their fibres and their response to strain."""
