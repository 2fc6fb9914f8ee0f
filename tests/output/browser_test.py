"""Opens reports in Chromium and measures what it drew. usage: browser_test.py SOURCE BUILD

Each pass shows the browser one font and nothing else, so the fonts that happen to be installed play no part.
"""
import html
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from xml.dom import minidom

# Liberation Sans has the widths of Arial and Helvetica, Open Sans those of Noto Sans, and DejaVu Sans is as wide as Verdana.
FONTS = {"DejaVu Sans": ["DejaVuSans.ttf", "DejaVuSans-Bold.ttf"],
         "Liberation Sans": ["LiberationSans-Regular.ttf", "LiberationSans-Bold.ttf", "LiberationSans-Italic.ttf"],
         "Open Sans": ["OpenSans-Regular.ttf", "OpenSans-Bold.ttf", "OpenSans-Italic.ttf"]}
FONT_CONFIG = """<fontconfig><dir>{folder}</dir><cachedir>{folder}</cachedir>
<match><edit name="family" mode="prepend" binding="strong"><string>{family}</string></edit></match></fontconfig>"""

MEASURE = """<span id="probe" style="font: 100px Helvetica, Arial, sans-serif">breakthrough</span><script>
const faults = [];
const overlap = (a, b) => a.left < b.right - 1 && b.left < a.right - 1 && a.top < b.bottom - 3 && b.top < a.bottom - 3;
for (const figure of document.querySelectorAll('figure > svg')) {
  const frame = figure.getBoundingClientRect(), area = figure.querySelector('svg');
  const texts = [...figure.querySelectorAll('text')].filter(text => text.textContent);
  const boxes = texts.map(text => text.getBoundingClientRect());
  const fault = text => faults.push(`${figure.closest('section').id}, ${figure.querySelector('title').textContent}: ${text}`);
  if (area && ![...area.querySelectorAll('path')].some(path => path.getTotalLength() > 0)) fault('no curve');
  boxes.forEach((box, i) => {
    if (box.left < frame.left - 1 || box.right > frame.right + 1 || box.top < frame.top - 1 || box.bottom > frame.bottom + 1)
      fault('cut off: ' + texts[i].textContent);
    if (boxes.slice(0, i).some(other => overlap(box, other))) fault('overlaps: ' + texts[i].textContent);
  });
}
for (const row of document.querySelectorAll('.figures')) {
  const [left, right] = [...row.children].map(figure => figure.getBoundingClientRect());
  if (right && (left.top != right.top || left.right > right.left + 1)) faults.push(`${row.closest('section').id}: not side by side`);
}
const opening = section => [...section.querySelectorAll('h1 + .wide, .title + .wide, .answer')].map(part => part.innerText).join();
const reports = [...document.querySelectorAll('section')].map(
  section => [opening(section), section.querySelectorAll('figure').length]);
document.title = JSON.stringify({faults, reports, width: document.getElementById('probe').offsetWidth,
                                 fetched: performance.getEntriesByType('resource').length});
</script>"""

inputs, solve = Path(sys.argv[1], "inputs"), Path(sys.argv[2], "solve")
installed = {file.name: file for file in Path("/usr/share/fonts").rglob("*.ttf")}
lacking = [name for names in FONTS.values() for name in names if name not in installed]
if lacking or not shutil.which("chromium"):
    print("this needs chromium, fonts-dejavu-core, fonts-liberation2 and fonts-open-sans")
    sys.exit(77)

wide = "WWMM µg@% " * 9
awkward = [f"title={wide}", f"species=[{wide}, B]", f"layers.1.name={wide}", "flow.darcy_flux=0.0123456 m/a",
           "units={length: micrometres, time: minutes, concentration: milligrams per millilitre}",
           "output={times: [25.4321 a, 400 a], depths: [0, 1.23456 m, 4 m], limit: 1e-7}"]
runs = [([inputs / "landfill.yaml"], "135.894", 3),
        ([inputs / "solvent-chain.yaml", "--set", "output.times={from: 1, to: 800, count: 50}"], "VC", 13),
        ([inputs / "landfill.yaml", *(f"--set={one}" for one in awkward)], "EXCEEDED", 5),
        (["compare", inputs / "front.yaml"], "spectral", 6),
        (["fit", inputs / "fit.yaml"], "RMSE", 3),
        (["sweep", inputs / "sweep.yaml", "--set", "sweep.samples=30"], "30 runs", 4),
        (["seek", inputs / "liner-design.yaml"], "The limit is met where", 5),
        (["designs", inputs / "clay-liner.yaml", inputs / "liner-design.yaml"], "meets every limit", 4),
        (["sweep", inputs / "study-exchange.yaml"], "runs, of which 0 failed", 2),
        *(([case], "Water by" if case.stem == "landfill-cover" else "time of peak", 3)
          for case in sorted(inputs.glob("*.yaml")) if not case.name.startswith("study"))]
with tempfile.TemporaryDirectory() as scratch:
    page = Path(scratch, "reports.html")
    with page.open("w") as file:
        for number, (arguments, _, _) in enumerate(runs):
            results = Path(scratch, str(number))
            subprocess.run([solve, *arguments, "-q", "-o", results], check=True)
            for plot in results.glob("*.svg"):
                minidom.parse(str(plot))
            head, body = (results / "report.html").read_text().split("<body>")
            file.write(f"{'' if number else head}<section id='run {number}'>{body.split('</body>')[0]}</section>")
        file.write(MEASURE)
    widths = set()
    for family, names in FONTS.items():
        folder = Path(scratch, family)
        folder.mkdir()
        for name in {*names, "DejaVuSans.ttf"}:  # the last has the signs that the others lack
            (folder / name).symlink_to(installed[name])
        (folder / "fonts.conf").write_text(FONT_CONFIG.format(folder=folder, family=family))
        shown = subprocess.run(
            ["chromium", "--headless", "--disable-gpu", "--no-first-run", "--disable-background-networking",
             "--window-size=1000,800", "--disable-component-update", "--disable-sync", "--disable-quic",
             f"--user-data-dir={folder}/profile", *(["--no-sandbox"] if os.geteuid() == 0 else []), "--dump-dom", page.as_uri()],
            check=True, capture_output=True, text=True, timeout=120,
            env={**os.environ, "FONTCONFIG_FILE": str(folder / "fonts.conf")}).stdout
        found = json.loads(html.unescape(re.search("<title>(.*?)</title>", shown).group(1)))
        assert not found["faults"] and found["fetched"] == 0, (family, found["faults"], found["fetched"])
        for (arguments, answer, least_figures), (first, figures) in zip(runs, found["reports"], strict=True):
            assert answer in first and figures >= least_figures, (arguments, first, figures)
        widths.add(found["width"])
    assert len(widths) == len(FONTS), f"the browser did not use each font: {widths}"
