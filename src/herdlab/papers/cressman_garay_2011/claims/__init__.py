"""What Cressman and Garay (2011) claim, and the check of each claim."""

from herdlab.papers.cressman_garay_2011.claims import intentional, opportunistic, panels

CLAIMS = (*panels.ENTRIES, *intentional.ENTRIES, *opportunistic.ENTRIES)
