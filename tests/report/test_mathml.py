import re

import pytest

from herdlab.report.mathml import typeset


def test_tex_between_dollars_becomes_mathml():
    assert typeset(r"a < b if $N_A < \alpha$.") == (
        "a &lt; b if <math><mrow><msub><mi>N</mi><mi>A</mi></msub><mo>&lt;</mo><mi>α</mi></mrow>"
        "</math>."
    )


@pytest.mark.parametrize("text", [r"$\text{<script>x</script>}$", "$<script>^$", "<script> for $5"])
def test_no_text_becomes_markup(text):
    assert not re.search("<script", typeset(text))
    assert "script" in re.sub("<.*?>", "", typeset(text))
