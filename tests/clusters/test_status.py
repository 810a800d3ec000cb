"""Replies that a test cannot draw from a real scheduler at will. They follow the manuals."""

from types import SimpleNamespace

import pytest

from herdlab.clusters import generic, slurm, watching
from herdlab.workflow.allowance import Allowance
from herdlab.workflow.plan import Cost

SACCT = ["sacct", "-X", "--format=JobIdRaw,State", "--name", "run"]
SQUEUE = ["squeue", "--format=%i|%T", "--name", "run"]
PBS = """\
Job id            Name             User              Time Use S Queue
----------------  ---------------- ----------------  -------- - -----
70.head           snakejob.simula  me                00:00:10 R workq
712.a-long-serve* snakejob.simula  me                       0 Q workq
"""


@pytest.fixture
def cluster(tmp_path, monkeypatch):
    """`replies` holds each command's text, and `now` the time."""
    cluster = SimpleNamespace(replies={}, now=0.0)
    monkeypatch.setenv("HERDLAB_CLUSTER", str(tmp_path))
    monkeypatch.setattr(watching, "time", SimpleNamespace(time=lambda: cluster.now))
    monkeypatch.setattr(generic, "_LISTING_SECONDS", 0)
    for module in (slurm, generic):
        monkeypatch.setattr(module, "reply", lambda command: cluster.replies.get(command[0]))
    return cluster


def history(cluster, query, *replies):
    """What the plugin hears of job 7 from each pair of replies, two minutes apart."""
    heard = []
    for sacct, squeue in replies:
        cluster.replies, cluster.now = {"sacct": sacct, "squeue": squeue}, cluster.now + 120
        states = slurm.states("squeue", query)
        heard.append(states and states["7"])
    return heard


@pytest.mark.parametrize(
    ("replies", "expected"),
    [
        ([("7|CANCELLED by 1000", "")], ["CANCELLED"]),
        ([("7|PREEMPTED", "7|PREEMPTED"), ("7|PREEMPTED", "")], ["PENDING", "FAILED"]),
        ([("7|PREEMPTED", "7|PREEMPTED"), ("7|PREEMPTED", "7|PENDING")], ["PENDING"] * 2),
        ([("7|RUNNING", ""), ("7|COMPLETED", "")], ["RUNNING", "COMPLETED"]),
        ([("7|RUNNING", "")] * 2, ["RUNNING", "FAILED"]),
        ([("7|RUNNING", None)] * 3, ["RUNNING"] * 3),
        ([("7|RUNNING", "CLUSTER: other\n7|RUNNING")] * 2, ["RUNNING"] * 2),
        ([(None, "7|RUNNING"), (None, None), (None, "7|TIMEOUT")], ["RUNNING", None, "TIMEOUT"]),
    ],
)
def test_through_sacct_a_job_ends_when_it_is_gone_and_only_then(cluster, replies, expected):
    assert history(cluster, SACCT, *replies) == expected


def test_a_job_that_squeue_has_forgotten_has_failed(cluster):
    replies = [(None, "7|RUNNING"), (None, ""), (None, "")]
    assert history(cluster, SQUEUE, *replies) == ["RUNNING", "RUNNING", "FAILED"]


def test_a_job_that_pbs_no_longer_lists_has_failed_unless_it_left_word(cluster, tmp_path):
    def statuses():
        cluster.now += 120
        return [generic.status(["qstat"], f"{job}.head") for job in (70, 712, 7, 8)]

    cluster.replies["qstat"] = PBS
    assert statuses() == ["running"] * 4
    (tmp_path / "ended" / "8").write_text("0\n")
    assert statuses() == ["running", "running", "failed", "success"]


def test_a_silent_scheduler_fails_no_job_and_is_mentioned_once(cluster, capsys):
    for cluster.now in (0, 1000):
        assert generic.status(["qstat"], "7") == "running"
    assert capsys.readouterr().err.count("'qstat' fails") == 1


def test_a_job_that_grid_engine_could_not_start_has_failed(cluster):
    cluster.replies["qstat"] = "   7 0.55500 snakejob   me   Eqw   01/01/2026 10:00:00     1\n"
    assert [generic.status(["qstat"], "7") for cluster.now in (0, 120)] == ["running", "failed"]


def test_memory_and_time_grow_only_to_their_bounds(tmp_path):
    allowance = Allowance(Cost(seconds=600, bytes=1e9), tmp_path, most_minutes=240)
    attempts = (1, 2, 3, 4, 20)
    assert [allowance.mem_mb(attempt) for attempt in attempts] == [1600, 3200, 6400, 12800, 12800]
    assert [allowance.runtime(attempt) for attempt in attempts] == [45, 90, 180, 240, 240]
    assert Allowance(Cost(seconds=15), tmp_path, 240).runtime(1) == 6


def test_after_time_outs_only_the_time_grows(tmp_path):
    for mark in range(5):
        (tmp_path / str(mark)).touch()
    allowance = Allowance(Cost(seconds=600, bytes=1e9), tmp_path)
    assert (allowance.mem_mb(6), allowance.runtime(6)) == (1600, 45 * 32)
