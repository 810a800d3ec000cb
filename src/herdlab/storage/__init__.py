"""NetCDF files, provenance and checkpoints. Private."""
