"""What the frame carries: slabs, and all that only weighs."""
