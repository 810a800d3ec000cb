"""Makes a report as the workflow's last job does, without the seconds that Snakemake takes."""

import json
from types import SimpleNamespace

from PIL import Image

from herdlab.in_process import run_resolved
from herdlab.study import reader
from herdlab.study.load import load
from herdlab.workflow.layout import WORKFLOW, Layout
from herdlab.workflow.publish import write_report

MARKUP = '<script>document.title = "injected"</script><i id="injected">{{ 1 + 1 }} & "'


def shipped(file, *names):
    studies = reader.read(WORKFLOW / "config" / file).content["studies"]
    return {name: studies[name] for name in names}


def report_of(folder, sections, quick=False):
    """The page's text. Blank images, wider than any screen, stand for the figures."""
    file = folder / "study.yaml"
    file.write_text(json.dumps({"studies": sections}))
    studies, layout = load([file], quick), Layout(folder)
    for name, study in studies.items():
        layout.data(name).parent.mkdir(exist_ok=True)
        run_resolved(study).to_netcdf(layout.data(name))
        for figure in study.figures:
            for suffix in ("gif",) if figure["kind"] == "animation" else ("png", "pdf"):
                Image.new("L", (3000, 20)).save(layout.figure(name, figure["name"], suffix))
    plan = SimpleNamespace(studies=studies, report_digest="")
    write_report(
        SimpleNamespace(layout=layout, plan=plan, study=studies.get, stop_if_orphaned=lambda: None)
    )
    return layout.report.read_text("utf-8")
