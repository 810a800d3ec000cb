"""A job can outlive a killed run. It yields to the next run, which changes the folder's token."""

import os
import secrets
import sys

from herdlab.storage.atomic import write_text
from herdlab.workflow.layout import Layout

# Jobs inherit it, so one that waited in a queue still knows which run it belongs to.
_TOKEN = "HERDLAB_RUN"


def dismiss_orphans(layout: Layout) -> None:
    os.environ[_TOKEN] = secrets.token_hex(8)
    write_text(layout.token, os.environ[_TOKEN])


def stop_if_orphaned(layout: Layout) -> None:
    current = layout.token.read_text()
    if os.environ.setdefault(_TOKEN, current) != current:
        sys.exit("herdlab: a newer run has taken over this folder")
