"""Files are whole or absent."""

import numpy as np
import pytest

from herdlab.storage.atomic import replacing, write_text
from herdlab.storage.checkpoint import Checkpoint


def test_a_failed_write_leaves_the_old_file_and_no_other(tmp_path):
    target = tmp_path / "file"
    write_text(target, "old")
    with pytest.raises(KeyboardInterrupt), replacing(target) as partial:
        partial.write_text("half of the ne")
        assert target.read_text() == "old"
        raise KeyboardInterrupt
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_a_checkpoint_belongs_to_its_points_and_a_damaged_one_is_ignored(tmp_path):
    keys, state = np.arange(3, dtype=np.uint64), np.arange(1000)
    checkpoint = Checkpoint(tmp_path, keys)
    checkpoint.save({"state": state})
    assert np.array_equal(Checkpoint(tmp_path, keys).restore()["state"], state)
    assert Checkpoint(tmp_path, keys[:2]).restore() is None
    whole = checkpoint.path.read_bytes()
    for damaged in (b"", whole[:-30], whole[:4000] + b"\xff" + whole[4001:]):
        checkpoint.path.write_bytes(damaged)
        assert checkpoint.restore() is None
