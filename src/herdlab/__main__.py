"""`python -m herdlab`."""

from herdlab.cli import main

raise SystemExit(main())
