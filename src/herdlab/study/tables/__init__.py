"""Cases from a table, as people save one: CSV, TSV, xlsx or a DataFrame."""
