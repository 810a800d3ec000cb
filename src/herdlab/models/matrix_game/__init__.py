"""Any matrix game of one or two species, typed in the study."""
