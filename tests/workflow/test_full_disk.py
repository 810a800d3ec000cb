"""A disk that fills up gives a clear error and leaves earlier results whole."""

import resource
import subprocess

import pytest
from project import Project

SMALL = {"sweep": {"drift": [1, 2]}, "outputs": ["path"]}
# The long walk is one small piece, but it pads every path in data.nc: 8 MB in all.
LARGE = {"cases": [{"drift": drift} for drift in range(99)] + [{"steps": 10_000}]}


@pytest.fixture
def project(tmp_path):
    project = Project(tmp_path)
    project.write(a=SMALL)
    return project


@pytest.fixture
def small_disk(project):
    """Yields a function that gives the disk another size."""
    root = project.layout.root
    root.mkdir()
    if subprocess.run(["mount", "-t", "tmpfs", "-o", "size=2m", "tmpfs", root]).returncode:
        pytest.skip("needs the right to mount; the test with a limit on file size stands in")
    yield lambda size: subprocess.run(["mount", "-o", f"remount,size={size}", root], check=True)
    subprocess.run(["umount", root], check=True)


def failed_merge(project, **options):
    """Returns what the run said, having checked that it left the earlier file alone."""
    project.run_jobs()
    path = project.layout.data("a")
    before = (path.stat().st_ino, path.read_bytes())
    project.write(a=LARGE | {"outputs": ["path"]})
    said = project.run(project.herdlab(), status=1, **options)
    assert (path.stat().st_ino, path.read_bytes()) == before
    assert not list(project.layout.root.rglob("*.partial"))
    assert not (project.layout.root / ".snakemake" / "backups").exists()
    assert "Traceback" not in said
    return said


@pytest.mark.slow
def test_a_full_disk(project, small_disk):
    said = failed_merge(project)
    assert "merging 'a' failed" in said
    assert "No space left on device" in said
    project.calls()

    with pytest.raises(OSError, match="No space"):
        (project.layout.root / "ballast").write_bytes(bytes(3_000_000))
    said = project.run(project.herdlab(), status=1)
    assert "No space left on device" in said
    assert "Traceback" not in said

    small_disk("40m")
    project.run_jobs()
    assert project.calls() == []
    project.assert_right()


@pytest.mark.slow
def test_a_limit_on_file_size(project):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (2_000_000, 2_000_000))

    assert "is the disk or quota full?" in failed_merge(project, preexec_fn=limit)
