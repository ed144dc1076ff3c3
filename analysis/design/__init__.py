"""Bars for members that have none, as an engineer of the stated year would have chosen them."""
