"""From pushes to limits, multipliers, a grade and findings."""
