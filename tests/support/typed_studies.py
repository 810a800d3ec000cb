"""Study files as people type and save them, and what each should give."""

import codecs
import json

CLEAN = """\
studies:
  a:
    model: false_attacks  # café
    parameters:
      T: 100
      h: 1
    sweep:
      false_rate: [0.1, 0.25]
"""


def study(*lines, model="false_attacks"):
    return "\n    ".join(["studies:\n  a:", f"model: {model}", *lines]) + "\n"


def lattice(*lines):
    return study(*lines, model="group_hunting.lattice")


NUMBERS = [
    ("1e-3", 0.001),
    ("1E5", 100_000),
    ('"0.4"', 0.4),
    ("1/3", 1 / 3),
    ("1 / 3", 1 / 3),
    (".5", 0.5),
    ("+2.", 2),
    ("1_000", 1000),
    ("010", 10),
    ("1e−3", 0.001),
    ("“0.4”", 0.4),
    ("0.30000000000000004", 0.1 + 0.2),
]
NAMES = ["no", "on", "2024", "1.0", "null", "010", "été"]
SAME_AS_CLEAN = [
    CLEAN.replace("h: 1", "h: 1.0").replace("T: 100", "T: 1e2"),
    CLEAN.replace("      T: 100\n      h: 1\n", "      h: 1\n      T: 100\n"),
    "# A comment\n---\n" + CLEAN + "\n...\n",
    CLEAN.replace("h: 1", "h: 1\n      q: 12"),
    CLEAN.replace("h: 1", "<<: {h: 1, T: 5}"),
    CLEAN + "    cases:\n    # - {r: 0.1}\n",
    CLEAN.replace("  ", "\u00a0\u00a0"),
    CLEAN.replace("h: 1", "h: 1\t# after a tab").replace("T: 100", "T:\t100\t") + "\t\n",
    CLEAN.replace("\n", "\r\n"),
    CLEAN.replace("\n", "\r"),
    CLEAN.replace("\n", "  \n"),
    codecs.BOM_UTF8 + CLEAN.encode(),
    *(CLEAN.encode(code) for code in ("utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")),
]
# A file, then the parts of its message.
MISTAKES = [
    (lattice("parameters:", "  alpha: 0,4"), "line 5", "alpha", "decimals with a point"),
    (lattice("parameters: {alpha: 0,4}"), "line 4", "alpha", "decimals with a point"),
    (study("parameters:") + "\th: 1\n", "line 5", "tab"),
    (study("seed: 1", "seed: 2"), "line 5", "given twice, first on line 4"),
    (lattice("parameters: {alhpa: 0.4}"), "line 4", "did you mean 'alpha'"),
    (CLEAN.replace("model", "Model"), "line 3", "did you mean 'model'"),
    (study(model="false_atacks"), "line 3", "did you mean 'false_attacks'"),
    (study("parameters: {h: 1}", "sweep: {h: [1, 2]}"), "sweep.h", "both swept and fixed"),
    (study("cases: [{h: 1}]", "sweep: {h: [1, 2]}"), "sweep.h", "both swept and listed"),
    (study("sweep: {h: []}"), "sweep.h", "no values"),
    (study("sweep: {h: [1, 2, 1.0]}"), "sweep.h", "more than once"),
    (study("sweep: {h: {start: 1, stop: 1, num: 3}}"), "sweep.h", "more than once"),
    (study("sweep: {h: {start: 1, stop: 2, step: -1}}"), "h.step", "never leads"),
    (study("sweep: {h: {start: 0, stop: 2, num: 3, scale: log}}"), "sweep.h", "above 0"),
    (study("sweep: {h: {start: 1, stop: 2}}"), "sweep.h", "'num' or 'step'"),
    (study("sweep: {i: {start: 0, stop: 2, num: 3}}"), "sweep.i", "at most 1"),
    (study("sweep: {T: {start: 1, stop: 2, num: 3}}"), "sweep.T", "whole number"),
    *(
        (study(f"parameters: {{h: {text}}}"), "parameters.h", "finite number")
        for text in (".nan", "NaN", ".inf", "1e999", "1/0", "true", "null", "[1, 2]")
    ),
    (lattice("parameters: {e: 4, alpha: 1, p: 0.9}"), "studies.a.parameters.", "e = 4"),
    (study("seed: -1"), "a.seed", "whole number from 0"),
    (study(f"seed: {2**64}"), "a.seed", "whole number from 0"),
    (study("replicates: 2"), "a.replicates", "no randomness"),
    (study("outputs: [curve]"), "did you mean 'curves'"),
    (study("figures: [{with: b, kind: wolf_mangel.capture}]"), "unknown study 'b'"),
    (study("figures: [{name: ../x}]"), "cannot name a file"),
    (study("title: a: b"), "line 4", "quote text"),
    (study("title: !!python/object/apply:os.getcwd []"), "line 4", "tag"),
    (study("start_from: {file: x.nc}"), "no lattice"),
    (study("model_file: absent.py"), "absent.py does not exist"),
    (study('model_file: "a\\0"'), "does not exist"),
    (study(f"model_file: {'a' * 300}"), "does not exist"),
    *(
        (CLEAN.replace("  a:", f"  {json.dumps(name)}:"), "line 2", "cannot name a file")
        for name in ("../x", "/x", ".herdlab", "a b", "a;b", "$(x)", "{x}", "", "x" * 101, "\ud800")
    ),
    (CLEAN + CLEAN.replace("studies:\n  a", "  A"), "line 9", "is taken"),
    (CLEAN + "---\n" + CLEAN, "line 9", "second document"),
    (f"```yaml\n{CLEAN}```\n", "line 1", "fence"),
    ("", "starts with 'studies:'"),
    ("model: false_attacks\n", "starts with 'studies:'"),
    ("studies:\n  model: false_attacks\n", "no named study"),
    ("studies: [a]\n", "must be a mapping"),
]
_BOMB = "a0: &a0 [1, 1]\n" + "".join(f"a{i + 1}: &a{i + 1} [*a{i}, *a{i}]\n" for i in range(60))
_MILLION = "{start: 1, stop: 2, num: 1e6}"
BEYOND_LIMITS = [
    ("#" * 1_000_001, "limit of 1,000,000 bytes", "split the file"),
    ("[" * 5000, "deeper than 20 levels"),
    ("- 1\n" * 40_001, "limit of 40,000 values", "split the file"),
    (_BOMB, "aliases repeat more than 200,000"),
    ("a: &a [*a]\n", "needs a finished &anchor"),
    (study("sweep: {h: {start: 0, stop: 1, step: 1e-300}}"), "limit of 1,000,000 values"),
    (study(f"sweep: {{h: {_MILLION}, r: {_MILLION}}}"), "limit of 10,000,000 points", "fewer"),
    (
        f"studies:\n  s: &s {{model: false_attacks, sweep: {{h: {_MILLION}}}}}\n"
        + "".join(f"  s{i}: *s\n" for i in range(10)),
        "past the limit of 10,000,000 points",
    ),
    ("studies:\n" + "".join(f"  s{i}: {{}}\n" for i in range(501)), "limit of 500 studies"),
    (lattice("parameters: {L: 60000}", "sweep: {alpha: {start: 0, stop: 1, num: 64}}"), "L"),
    (study(f"sweep: {{h: {_MILLION}}}", "outputs: {surfaces: {samples: 2001}}"), "1,000 GB"),
]
