"""What must be true of every entry of a paper."""

from herdlab.report.verdict import Ambiguity, Claim, Remark, Verdict


def assert_follows_the_data(entry, real, wrong, differs=False):
    """`real` and each of `wrong` hold a dataset a study. Wrong ones must turn the verdict."""
    finding, others = entry.check(*real), [entry.check(*datasets) for datasets in wrong]
    assert others
    if isinstance(entry, Ambiguity | Remark):
        assert finding.verdict is None
        assert all(other.measured != finding.measured for other in others)
        return
    verdicts = (Verdict.REPRODUCED, Verdict.DIFFERS)
    assert finding.verdict is verdicts[differs]
    assert [other.verdict for other in others] == [verdicts[not differs]] * len(others)
    if isinstance(entry, Claim):
        assert bool(entry.erratum) == bool(entry.conclusion) == differs
