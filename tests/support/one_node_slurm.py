"""A real SLURM of one node, with an accounting database, on a network of its own.

Its key and sockets are its own too. Its configuration must lie at the default place, since
Snakemake's plugin hides SLURM_CONF from `srun`; so it refuses a machine that has another.
"""

import fcntl
import getpass
import os
import secrets
import socket
import subprocess
import tempfile
from contextlib import ExitStack, contextmanager
from pathlib import Path

from daemons import ask, daemon, loopback_only
from project import wait_until

DEFAULT_CONFIGURATION = Path("/etc/slurm/slurm.conf")
_MARK = "# Written by herdlab's tests, which remove it when they end.\n"
_CONFIGURATION = """\
ClusterName=herdlab
SlurmctldHost={host}(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthType=auth/munge
AuthInfo=socket={folder}/munge.socket
SlurmUser={user}
SlurmdUser={user}
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
AccountingStorageType=accounting_storage/slurmdbd
AccountingStorageHost=127.0.0.1
AccountingStoragePass={folder}/munge.socket
JobAcctGatherType=jobacct_gather/none
SelectType=select/cons_tres
SelectTypeParameters=CR_Core
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0
ReturnToService=2
MinJobAge=43200
NodeName={host} NodeAddr=127.0.0.1 CPUs=2 RealMemory=64000
PartitionName=main Nodes=ALL Default=YES State=UP
"""
_ACCOUNTING = """\
AuthType=auth/munge
AuthInfo=socket={folder}/munge.socket
DbdHost=localhost
SlurmUser={user}
PidFile={folder}/slurmdbd.pid
StorageType=accounting_storage/mysql
StorageHost=localhost
StorageUser=root
"""


class ForeignSlurmError(RuntimeError):
    pass


@contextmanager
def configuration(path, text):
    """`path` holds `text` for the length of the block. Only a killed test's file is replaced."""
    if os.path.lexists(path) and (path.is_symlink() or not path.read_text().startswith(_MARK)):
        raise ForeignSlurmError(f"{path} is not from these tests; use a machine without SLURM")
    path.parent.mkdir(exist_ok=True)
    with path.open("a") as file:
        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        file.truncate(0)
        file.write(_MARK + text)
        file.flush()
        try:
            yield
        finally:
            path.unlink()


@contextmanager
def _accounting(folder):
    user, sql = getpass.getuser(), folder / "sql.socket"
    common = ("--no-defaults", f"--datadir={folder}/sql", f"--user={user}")
    subprocess.run(["mariadb-install-db", *common], check=True, capture_output=True)
    (folder / "slurmdbd.conf").touch(0o600)
    (folder / "slurmdbd.conf").write_text(_ACCOUNTING.format(folder=folder, user=user))
    variables = {"SLURM_CONF": str(folder / "slurm.conf"), "MYSQL_UNIX_PORT": str(sql)}
    with daemon(folder, "mariadbd", *common, "--skip-networking", f"--socket={sql}") as database:
        wait_until(lambda: database() and sql.exists())
        with daemon(folder, "slurmdbd", "-D", **variables) as accounts:
            add = ("sacctmgr", "--immediate", "add", "cluster", "herdlab")
            wait_until(lambda: accounts() and "herdlab" in ask(*add))
            yield


@contextmanager
def one_node_slurm():
    if any(name.startswith("SLURM_") for name in os.environ):
        raise ForeignSlurmError("SLURM_ variables point to another cluster; unset them")
    with ExitStack() as stack:
        # A short path, since it holds sockets.
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory(dir="/tmp")))
        folder.chmod(0o755)
        for name in ("state", "spool"):
            (folder / name).mkdir()
        (folder / "munge.key").touch(0o600)
        (folder / "munge.key").write_bytes(secrets.token_bytes(128))
        host = socket.gethostname().partition(".")[0]
        stack.enter_context(loopback_only())
        text = _CONFIGURATION.format(host=host, folder=folder, user=getpass.getuser())
        stack.enter_context(configuration(DEFAULT_CONFIGURATION, text))
        files = {"key-file": "key", "socket": "socket", "pid-file": "pid", "seed-file": "seed"}
        options = [f"--{option}={folder}/munge.{suffix}" for option, suffix in files.items()]
        munge = stack.enter_context(daemon(folder, "munged", "--foreground", *options))
        wait_until(lambda: munge() and (folder / "munge.socket").exists())
        stack.enter_context(_accounting(folder))
        controller = stack.enter_context(daemon(folder, "slurmctld", "-D"))
        node = stack.enter_context(daemon(folder, "slurmd", "-D", "-N", host))
        wait_until(lambda: controller() and node() and ask("sinfo", "-ho%t") == "idle")
        try:
            yield
        finally:
            ask("scancel", "--partition=main")
            wait_until(lambda: not ask("squeue", "--noheader"))
