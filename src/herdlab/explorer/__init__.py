"""One page, offline, on which to look through a study's results."""
