"""From parts to a frame: levels, columns, beams and the joints between them."""
