"""Checks each link in the manual, with its heading, and each page that the code or a template cites. usage: links_test.py SOURCE"""
import re
import sys
from pathlib import Path

root = Path(sys.argv[1])
pages = [root / "README.md", root / "validation/results.md", *root.glob("docs/*.md")]


def prose(page):
    return re.sub(r"^ *```.*?^ *```", "", page.read_text(), flags=re.MULTILINE | re.DOTALL)


def exists(file, anchor):
    if not anchor or not file.exists():
        return file.exists()
    headings = re.findall(r"^#+ (.*)", prose(file), re.MULTILINE)
    return anchor in [re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings]


links = [(page, (page.parent / file).resolve() if file else page, anchor)
         for page in pages for file, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose(page))]
code = [file for folder in ("include", "src", "inputs", "examples", "python", "scripts", "tools", "cmake")
        for file in (root / folder).rglob("*") if file.is_file() and file.suffix != ".pyc"]
cited = [(file, root / page, anchor) for file in [*code, root / "environment.yml"]
         for page, anchor in re.findall(r"(docs/[\w-]+\.md)#?([\w-]*)", file.read_text())]
assert len(links) > 50 and cited
broken = [f"{source.relative_to(root)}: {file.name}#{anchor}" for source, file, anchor in links + cited if not exists(file, anchor)]
assert not broken, broken
listed = {file for source, file, _ in links if source.name == "README.md"}
assert not [page.name for page in root.glob("docs/*.md") if page.resolve() not in listed], "the README lists every page"
