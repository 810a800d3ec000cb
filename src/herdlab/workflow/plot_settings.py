"""The part of a user's environment that could stop matplotlib before a figure is begun."""

import os


def ignore_plot_settings() -> None:
    """For herdlab's own processes and their children. Importing matplotlib fails on a backend
    that is not installed, such as a notebook's, and on an rc file that it cannot decode."""
    os.environ["MPLBACKEND"] = "agg"
    os.environ["MATPLOTLIBRC"] = os.devnull
    # Figures carry no date, but the PDF writer fails on one that is not a number.
    os.environ.pop("SOURCE_DATE_EPOCH", None)
