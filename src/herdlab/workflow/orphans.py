"""A job can outlive a killed run. It yields to the next run, which changes the folder's token."""

import os
import secrets
import sys

from herdlab.storage.atomic import write_text
from herdlab.workflow.layout import Layout

# Jobs inherit it, so one that waited in a queue still knows which run it belongs to.
_TOKEN = "HERDLAB_RUN"
_UNSTARTED = "unstarted"


def await_start() -> None:
    os.environ[_TOKEN] = _UNSTARTED


def change_token(layout: Layout) -> str:
    write_text(layout.token, token := secrets.token_hex(8))
    return token


def dismiss_orphans(layout: Layout) -> None:
    os.environ[_TOKEN] = change_token(layout)


def stop_if_orphaned(layout: Layout) -> None:
    if os.environ.get(_TOKEN) == _UNSTARTED:
        sys.exit(
            "herdlab: its onstart handler has not run; leave out --no-hooks, and call "
            "herdlab_run.start() in a handler of your own"
        )
    current = layout.token.read_text()
    if os.environ.setdefault(_TOKEN, current) != current:
        sys.exit("herdlab: a newer run has taken over this folder")
