"""The quick search for herdlab's imports against a whole parse."""

import shutil

from herdlab import fingerprint


def test_every_import_in_the_package_is_found(tmp_path):
    package = fingerprint.source_file("herdlab.cli").parent
    for path in package.rglob("*.py"):
        outside = shutil.copy(path, tmp_path / "_".join(path.relative_to(package).parts))
        assert set(fingerprint._imported_files(path)) == set(fingerprint._imported_files(outside))
