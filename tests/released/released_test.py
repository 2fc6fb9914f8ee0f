"""Runs the frozen sample of the released version again, over its own results. usage: released_test.py SOURCE BUILD"""
import csv
import json
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

frozen, build = Path(sys.argv[1], "tests/released"), Path(sys.argv[2])
# Figures of how the solver went, which a better solver may change.
FREE = {"seconds", "error", "error_estimate", "overshoot"}
# Times and fitted values are ill conditioned, and fluxes and masses have a hundred times the tolerance.
TIGHT = {"concentration", "immobile", "sorbed", "peak", "exact", "p5", "p25", "p50", "p75", "p95", "mean"}
# Rows that the released version had wrong. It missed an early peak, as in "an early peak at a fed end is found".
CORRECTED = {("reactions", "peaks.csv", "0", "A")}


def number(cell):
    try:
        return float(cell)
    except ValueError:
        return None


def compare_tables(old, new, tolerance):
    (header, *old_rows), (new_header, *new_rows) = (list(csv.reader(path.read_text().splitlines())) for path in (old, new))
    assert new_header[:len(header)] == header and len(new_rows) == len(old_rows), (new, new_header)
    species = header.index("species") if "species" in header else None
    for column, name in enumerate(heading.split(" [")[0] for heading in header):
        for was, now in zip(old_rows, new_rows) if name not in FREE else ():
            if (old.parent.name, old.name, *was[:2]) in CORRECTED:
                continue
            if number(was[column]) is None:
                assert now[column] == was[column], (new, name, was, now)
                continue
            largest = max(abs(number(row[column]) or 0) for row in old_rows if species is None or row[species] == was[species])
            allowed = (2 if name in TIGHT else 200) * tolerance * largest
            assert abs(float(now[column]) - float(was[column])) <= allowed, (new, name, was, now)


def run(*command, folder):
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, (command, done.returncode, done.stderr)
    return done.stdout


with tempfile.TemporaryDirectory() as scratch:
    copy = Path(shutil.copytree(frozen, Path(scratch, "released")))
    for stored in copy.glob("results/*/fitted.yaml"):
        run(build / "solve", stored, "-o", Path(scratch, "from-fitted"), folder=scratch)
    for name, *arguments in (line.split() for line in (frozen / "commands").read_text().splitlines()):
        old, new = frozen / "results" / name, copy / "results" / name
        was = json.loads((old / "summary.json").read_text())
        for file in was["files"]:
            (new / file).write_text("stale")
        run(build / "solve", *arguments, "-o", new, folder=copy / "cases")
        now = json.loads((new / "summary.json").read_text())
        assert was.keys() <= now.keys() and set(was["files"]) <= set(now["files"]), (name, now)
        assert all(now[key] == was[key] for key in ("program", "command", "title", "tolerance", "tolerance_met")), (name, now)
        assert all((new / file).read_text() != "stale" for file in was["files"]), name
        for table in old.glob("*.csv"):
            compare_tables(table, new / table.name, max(was["tolerance"], 1e-6))

    programs = build / "tests"
    run(programs / "released_members", folder=copy)
    run(programs / "released_haldane", "programs/haldane.yaml", "-o", "haldane", folder=copy)
    compare_tables(frozen / "results/haldane/concentrations.csv", copy / "haldane/concentrations.csv", 1e-6)
    printed = run(programs / "released_thicker_liner", "programs/landfill.yaml", folder=copy)
    expected = (frozen / "results/thicker_liner.txt").read_text()
    for was, now in zip(expected.split(), printed.split(), strict=True):
        assert was == now or abs(float(now) / float(was) - 1) < 2e-5, printed
