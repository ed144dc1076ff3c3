"""Japanese design practice: live loads, spectra and required strength."""
