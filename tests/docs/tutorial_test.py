"""Runs each tutorial's commands, and checks that each prints the lines that the page shows after it."""
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

root, build = Path(sys.argv[1]), Path(sys.argv[2])
environment = {**os.environ, "PATH": f"{build}{os.pathsep}{os.environ['PATH']}"}
pages = sorted(root.glob("docs/*-tutorial.md"))
assert len(pages) > 1
for page in pages:
    printed: list[list[str]] = []
    checked = 0
    with tempfile.TemporaryDirectory() as folder:
        for kind, text in re.findall(r"^```(sh|text)\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL):
            if kind == "sh":
                run = subprocess.run(["bash", "-ec", text], cwd=folder, env=environment, capture_output=True, text=True)
                assert run.returncode == 0, f"{text}{run.stderr}"
                printed = [line.split() for line in run.stdout.splitlines()]
                continue
            for line in text.splitlines():
                assert line.split() in printed, f"not printed: {line}\n" + "\n".join(map(" ".join, printed))
                checked += 1
    assert checked > 5, page
