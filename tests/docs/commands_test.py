"""Runs the manual's commands, and checks that each prints the lines that the page shows after it.

A tutorial's blocks run whole. Elsewhere the lines that call `solve` do; those that build, install or need a cluster cannot.
Figures in a block marked `text about` are held to 1 %, since their last digits lie within the solver's tolerance.
"""
import math
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

root, build = Path(sys.argv[1]), Path(sys.argv[2])
environment = {**os.environ, "PATH": f"{build}{os.pathsep}{os.environ['PATH']}"}
samples = dict(re.findall(r'(\w+)_sample = R"\((.*?)\)";', (root / "tests/input/import/samples.hpp").read_text(), re.DOTALL))


def furnish(folder):
    (folder / "inputs").symlink_to(root / "inputs")
    (folder / "my-project").mkdir()
    for name, sample in {"my-project/SELECTOR.IN": "selector", "my-project/PROFILE.DAT": "profile", "my-project/ATMOSPH.IN": "atmosphere",
                         "tracer.in": "cxtfit"}.items():
        (folder / name).write_text(samples[sample])


def is_about(shown, printed):
    try:
        return shown == printed or math.isclose(float(shown), float(printed), rel_tol=0.01)
    except ValueError:
        return False


commands = 0
for page in [root / "README.md", *sorted(root.glob("docs/*.md"))]:
    is_tutorial = page.stem.endswith("-tutorial")
    printed = []
    checked = 0
    with tempfile.TemporaryDirectory() as folder:
        if not is_tutorial:
            furnish(Path(folder))
        for kind, text in re.findall(r"^```(sh|text|text about)\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL):
            if kind == "sh":
                for script in re.findall(r"^(?:scripts|\.ci)/\w+", text, re.MULTILINE):
                    assert os.access(root / script, os.X_OK), f"{page.name}: no {script}"
                if not is_tutorial:
                    text = "\n".join(re.findall(r"^(?:scripts/)?((?:solve|seq) .*)", text, re.MULTILINE))
                commands += text.count("solve ")
                run = subprocess.run(["bash", "-ec", text], cwd=folder, env=environment, capture_output=True, text=True)
                assert run.returncode == 0, f"{page.name}: {text}\n{run.stderr}"
                printed = [line.split() for line in run.stdout.splitlines()]
                continue
            for words in map(str.split, text.splitlines()):
                is_near = kind == "text about" and any(len(one) == len(words) and all(map(is_about, words, one)) for one in printed)
                assert words in printed or is_near, f"{page.name}: not printed: {' '.join(words)}\n" + "\n".join(map(" ".join, printed))
                checked += 1
    assert checked > 5 or not is_tutorial, page
assert commands > 30, commands
