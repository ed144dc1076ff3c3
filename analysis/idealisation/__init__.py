"""From a `Building` to a `Model`: faces and rigid zones, flanges, loads and masses."""
