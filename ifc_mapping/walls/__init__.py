"""Walls: their planes, their panels in each storey and bay, their openings and their slits."""
