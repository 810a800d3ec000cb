"""What Wolf and Mangel (2007) claim, and the check of each claim."""

from herdlab.papers.wolf_mangel_2007.claims import equilibrium, false_attacks, responses

CLAIMS = (*responses.ENTRIES, *equilibrium.ENTRIES, *false_attacks.ENTRIES)
