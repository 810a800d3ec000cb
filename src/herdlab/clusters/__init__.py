"""Makes sure that a run learns of every cluster job's end. Private; imports only Python's own."""
