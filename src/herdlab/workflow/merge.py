"""The job that makes a study's `data.nc` from the store."""

from herdlab.storage import dataset, netcdf, pieces
from herdlab.storage.atomic import replacing
from herdlab.workflow.job import Job


def merge_study(job: Job, name: str) -> None:
    study = job.study(name)
    with replacing(job.layout.data(name)) as partial:
        with netcdf.opened(partial, "w") as file:
            dataset.write(file, study, pieces.stored(job.layout.store(study.family)))
        job.stop_if_orphaned()
