"""What the Snakefile, its scripts and the command line call. Private."""
