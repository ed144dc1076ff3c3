"""Japanese design practice: loads, spectra, required strength and the design of unknown bars."""
