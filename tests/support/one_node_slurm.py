"""A real SLURM of one node, on loopback.

Its key, sockets and ports are its own. Its configuration must lie at the default place, since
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

from project import wait_until

DEFAULT_CONFIGURATION = Path("/etc/slurm/slurm.conf")
_MARK = "# Written by herdlab's tests, which remove it when they end.\n"
_CONFIGURATION = """\
ClusterName=herdlab
SlurmctldHost={host}(127.0.0.1)
SlurmctldPort={controller_port}
SlurmdPort={node_port}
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


def _free_ports():
    with socket.socket() as one, socket.socket() as other:
        one.bind(("127.0.0.1", 0))
        other.bind(("127.0.0.1", 0))
        return {"controller_port": one.getsockname()[1], "node_port": other.getsockname()[1]}


def ask(*command):
    return subprocess.run(command, capture_output=True, text=True).stdout.strip()


@contextmanager
def _daemon(folder, *command):
    log = folder / f"{command[0]}.log"
    environment = os.environ | {"PATH": os.environ["PATH"] + ":/usr/sbin"}
    with log.open("w") as file:
        process = subprocess.Popen(command, env=environment, stdout=file, stderr=file)

    def alive():
        assert process.poll() is None, log.read_text()
        return True

    try:
        yield alive
    finally:
        process.terminate()
        try:
            process.wait(30)
        except subprocess.TimeoutExpired:
            process.kill()
            process.wait()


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
        text = _CONFIGURATION.format(
            host=host, folder=folder, user=getpass.getuser(), **_free_ports()
        )
        stack.enter_context(configuration(DEFAULT_CONFIGURATION, text))
        files = {"key-file": "key", "socket": "socket", "pid-file": "pid", "seed-file": "seed"}
        options = [f"--{option}={folder}/munge.{suffix}" for option, suffix in files.items()]
        munge = stack.enter_context(_daemon(folder, "munged", "--foreground", *options))
        wait_until(lambda: munge() and (folder / "munge.socket").exists())
        controller = stack.enter_context(_daemon(folder, "slurmctld", "-D"))
        node = stack.enter_context(_daemon(folder, "slurmd", "-D", "-N", host))
        wait_until(lambda: controller() and node() and ask("sinfo", "-ho%t") == "idle")
        try:
            yield
        finally:
            ask("scancel", "--partition=main")
            wait_until(lambda: not ask("squeue", "--noheader"))
