"""The job that draws one figure."""

from contextlib import ExitStack

import xarray as xr

from herdlab.figures.render import render
from herdlab.storage.atomic import replacing, write_text
from herdlab.workflow.job import Job


def draw_figure(job: Job, study: str, name: str) -> None:
    with ExitStack() as stack:
        paths = job.plan.figure_inputs(job.layout, study, name)
        datasets = [stack.enter_context(xr.open_dataset(path, engine="netcdf4")) for path in paths]
        figure = job.plan.studies[study].figures[name]
        files = render(figure, *datasets)
    job.stop_if_orphaned()
    for suffix, content in files.items():
        with replacing(job.layout.figure(study, name, suffix)) as partial:
            partial.write_bytes(content)
    write_text(job.layout.drawn(study, name), figure["digest"])
