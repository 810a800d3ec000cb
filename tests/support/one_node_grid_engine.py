"""A real Grid Engine of one node, from Debian's packages, in a cell of its own."""

import getpass
import os
import re
import subprocess
import tempfile
from contextlib import ExitStack, contextmanager
from pathlib import Path
from unittest import mock

from daemons import ask, daemon, loopback_only
from project import wait_until

_PROGRAMS, _SHARED = Path("/usr/lib/gridengine"), Path("/usr/share/gridengine")


def _with(text, **settings):
    for name, value in settings.items():
        text = re.sub(rf"(?m)^{name}\s.*$", f"{name} {value}", text)
    return text


def _make_cell(root):
    common = root / "default" / "common"
    for folder in (common, root / "spooldb", root / "qmaster", root / "execd"):
        folder.mkdir(parents=True)
    for name in ("bin", "lib", "util", "utilbin"):
        (root / name).symlink_to(Path("/var/lib/gridengine") / name)
    (common / "act_qmaster").write_text("localhost\n")
    (common / "host_aliases").write_text(f"localhost {os.uname().nodename}\n")
    bootstrap = (_SHARED / "default-bootstrap").read_text()
    places = {"spooling_params": root / "spooldb", "qmaster_spool_dir": root / "qmaster"}
    (common / "bootstrap").write_text(_with(bootstrap, admin_user="none", **places))
    settings = {"execd_spool_dir": root / "execd", "min_uid": 0, "min_gid": 0}
    settings |= {"load_report_time": "00:00:02", "mailer": "/bin/true", "login_shells": "none"}
    (root / "conf").write_text(_with((_SHARED / "default-configuration").read_text(), **settings))
    for command in (
        ("spoolinit", "berkeleydb", "libspoolb", root / "spooldb", "init"),
        ("spooldefaults", "configuration", root / "conf"),
        ("spooldefaults", "complexes", _SHARED / "util/resources/centry"),
        ("spooldefaults", "usersets", _SHARED / "util/resources/usersets"),
        ("spooldefaults", "managers", getpass.getuser()),
    ):
        subprocess.run([_PROGRAMS / command[0], *command[1:]], check=True)


def _configure(root, shown, option, **settings):
    (root / "settings").write_text(_with(ask("qconf", shown) + "\n", **settings))
    subprocess.run(["qconf", option, root / "settings"], check=True)


@contextmanager
def one_node_grid_engine():
    with ExitStack() as stack:
        root = Path(stack.enter_context(tempfile.TemporaryDirectory(dir="/tmp")))
        stack.enter_context(loopback_only())
        cell = {"SGE_ROOT": str(root), "SGE_CELL": "default"}
        ports = {"SGE_QMASTER_PORT": "6444", "SGE_EXECD_PORT": "6445"}
        stack.enter_context(mock.patch.dict(os.environ, cell | ports))
        _make_cell(root)
        master = stack.enter_context(daemon(root, _PROGRAMS / "sge_qmaster", SGE_ND="1"))
        wait_until(lambda: master() and ask("qconf", "-sh"))
        ask("qconf", "-as", "localhost")
        _configure(root, "-ssconf", "-Msconf", schedule_interval="0:0:1")
        queue = {"qname": "main", "hostlist": "localhost", "slots": 2, "pe_list": "NONE"}
        _configure(root, "-sq", "-Aq", load_thresholds="NONE", notify="00:00:02", **queue)
        node = stack.enter_context(daemon(root, _PROGRAMS / "sge_execd", SGE_ND="1"))
        wait_until(lambda: node() and "lx-" in ask("qhost"))
        try:
            yield
        finally:
            ask("qdel", "-u", getpass.getuser())
            wait_until(lambda: not ask("qstat"))
