"""ST-Bridge 1.x and 2.x, the XML of Japanese structural programs: as a model, or as a schedule."""
