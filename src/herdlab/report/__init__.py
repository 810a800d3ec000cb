"""The claims and the page. Private."""
