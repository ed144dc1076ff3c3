"""Walls by themselves: their place in the frame, their parts, their strength, and their cracks."""
