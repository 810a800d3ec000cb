"""What Acotto and Venturino (2023) claim, and the check of each claim."""

from herdlab.papers.acotto_venturino_2023.claims import appendix_a, appendix_b, one_herd, two_prey

CLAIMS = (*one_herd.ENTRIES, *two_prey.ENTRIES, *appendix_a.ENTRIES, *appendix_b.ENTRIES)
