"""The reinforcement that a model holds: drawn as bars, or written in properties."""
