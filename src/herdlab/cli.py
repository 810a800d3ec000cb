"""The `herdlab` command. Exit status: 0 done, 2 bad input, 1 any other failure."""

import argparse
import atexit
import gc
import sys
from collections.abc import Sequence
from importlib import metadata
from pathlib import Path

from herdlab.study.errors import StudyError, unknown
from herdlab.workflow.layout import WORKFLOW, Layout, paper_files
from herdlab.workflow.plot_settings import ignore_plot_settings

_PROFILES = WORKFLOW / "config" / "profiles"


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    split = words.index("--") if "--" in words else len(words)
    arguments = _parser().parse_args(words[:split])
    arguments.snakemake = words[split + 1 :]
    ignore_plot_settings()
    atexit.register(gc.freeze)  # Else Python's last collection visits every module.
    try:
        return int(arguments.action(arguments))
    except (StudyError, OSError) as error:
        print(f"herdlab: {error}", file=sys.stderr)
        return 2 if isinstance(error, StudyError) else 1
    except KeyboardInterrupt:
        print("herdlab: interrupted; give the same command to go on", file=sys.stderr)
        return 1


def _core_count(text: str) -> int | None:
    if text == "all":
        return None
    if not (text.isascii() and text.isdigit() and int(text) > 0):
        raise argparse.ArgumentTypeError("give a whole number of 1 or more, or 'all'")
    return int(text)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="herdlab", description="Predator-prey grouping games, from a study file to a report."
    )
    parser.add_argument("--version", action="version", version=metadata.version("herdlab"))
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    run = commands.add_parser("run", help="run the studies of a file")
    run.add_argument("files", nargs="+", type=Path, metavar="FILE", help="a study file or data.nc")
    paper = commands.add_parser("paper", help="regenerate the figures of the four papers")
    paper.set_defaults(files=paper_files())
    clean = commands.add_parser("clean", help="remove stored results that no study uses")
    clean.set_defaults(action=_clean)
    for command in (run, paper, clean):
        command.add_argument(
            "--out", type=Path, default=Path("results"), metavar="DIR", help="default: results"
        )
        command.add_argument("-n", "--dry-run", action="store_true", help="only say what it takes")
    for command in (run, paper):
        command.set_defaults(action=_run)
        command.epilog = "Arguments after -- go to Snakemake."
        command.add_argument("--cores", type=_core_count, metavar="N", help="default: all")
        command.add_argument("--quick", action="store_true", help="use each study's reduced size")
        command.add_argument("--profile", help="slurm, generic, or a Snakemake profile of your own")
    models = commands.add_parser("models", help="list the models, or print a study file for one")
    models.add_argument("name", nargs="?", metavar="NAME")
    models.set_defaults(action=_models)
    export = commands.add_parser("export", help="write a study's results as a table")
    export.set_defaults(action=_export)
    explore = commands.add_parser("explore", help="write a page to look through a study's results")
    explore.set_defaults(action=_explore)
    for command in (export, explore):
        command.add_argument("data", type=Path, metavar="DATA", help="a study's data.nc")
    export.add_argument("table", type=Path, metavar="TABLE", help="a .csv, .tsv or .xlsx file")
    explore.add_argument(
        "--out", type=Path, metavar="FILE", help="default: explore.html beside the data"
    )
    return parser


def _run(arguments: argparse.Namespace) -> int:
    from herdlab.storage import remake
    from herdlab.study.load import load
    from herdlab.study.names import check_names
    from herdlab.workflow.launch import launch

    datasets = [path for path in arguments.files if remake.is_netcdf(path)]
    typed = load((path for path in arguments.files if path not in datasets), arguments.quick)
    studies = [*typed.values(), *map(remake.study_of, datasets)]
    check_names((study.name, ("studies", study.name)) for study in studies)
    extra = arguments.snakemake
    if profile := arguments.profile:
        shipped = profile.isidentifier() and (_PROFILES / profile).is_dir()
        folder = Path(profile).expanduser()
        if (folder / "config.yaml").is_file() or not shipped:
            # Snakemake changes its directory, and a profile may name files beside it.
            profile = str(folder.absolute()) if folder.exists() else profile
        else:
            profile = str(_PROFILES / profile)
        extra = ["--profile", profile, *extra]
    by_name = {study.name: study for study in studies}
    return launch(by_name, arguments.out.expanduser(), arguments.cores, arguments.dry_run, extra)


def _clean(arguments: argparse.Namespace) -> int:
    from herdlab.workflow.clean import clean

    files, size = clean(Layout(arguments.out.expanduser()), arguments.dry_run)
    verb = "Would remove" if arguments.dry_run else "Removed"
    print(f"{verb} {files:,} unused files, {size / 1e6:,.1f} MB.")
    return 0


def _models(arguments: argparse.Namespace) -> int:
    from herdlab.models import registry
    from herdlab.study.template import template

    if arguments.name is None:
        built_in = registry.built_in()
        for name in registry.names():
            summary = built_in[name].model.summary if name in built_in else "From another package."
            print(f"{name:<32} {summary}")
    elif registered := registry.find(arguments.name):
        print(template(registered.model))
    else:
        raise StudyError(unknown("model", arguments.name, registry.names()))
    return 0


def _export(arguments: argparse.Namespace) -> int:
    from herdlab.export import export

    print(export(arguments.data.expanduser(), arguments.table.expanduser()))
    return 0


def _explore(arguments: argparse.Namespace) -> int:
    from herdlab.explorer.page import explore

    source = arguments.data.expanduser()
    print(explore(source, (arguments.out or source.parent / "explore.html").expanduser()))
    return 0
