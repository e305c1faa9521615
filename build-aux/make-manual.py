#!/usr/bin/python3
"""Turns README.md and docs/ into a folder of web pages that need no network. The build runs it."""

import argparse
import html
import re
import shutil
import subprocess
from collections import Counter
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
DOCS = ROOT / "docs"
README = ROOT / "README.md"
STYLE = ROOT / "data" / "manual.css"
LICENSE = ROOT / "LICENSE"

PAGE = """<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title} – Mullion manual</title>
<link rel="stylesheet" href="manual.css">
</head>
<body>
<nav aria-label="Pages">
{contents}
</nav>
<main>
{body}</main>
</body>
</html>
"""


def place_of(source: Path) -> str:
    """Where a file of the source tree stands in the manual."""
    if source == README:
        return "index.html"
    if source == LICENSE:
        return "license.txt"
    if source.suffix == ".md":
        return f"{source.stem}.html"
    return source.relative_to(DOCS if source.is_relative_to(DOCS) else ROOT).as_posix()


def list_pages() -> list[Path]:
    """In the order of the README's table, and then any that it leaves out."""
    table = re.findall(r"^\|.*", README.read_text("utf-8"), re.MULTILINE)
    listed = [DOCS / name for name in re.findall(r"\(docs/([\w-]+\.md)\)", "".join(table))]
    pages = dict.fromkeys([README, *listed, *sorted(DOCS.glob("*.md"))])
    return [page for page in pages if page.exists()]


def text_of(markup: str) -> str:
    return html.unescape(re.sub(r"<[^>]*>", "", markup))


def name_headings(body: str) -> str:
    """Gives each heading the anchor that code forges give it, since the pages link to those."""
    seen: Counter[str] = Counter()

    def name(heading: re.Match[str]) -> str:
        anchor = re.sub(r"[^\w -]", "", text_of(heading[2]).lower()).replace(" ", "-")
        suffix = f"-{seen[anchor]}" if seen[anchor] else ""
        seen[anchor] += 1
        return f'<h{heading[1]} id="{anchor}{suffix}">{heading[2]}</h{heading[1]}>'

    return re.sub(r"<h([1-6])>(.*?)</h\1>", name, body)


def redirect_links(body: str, page: Path) -> str:
    def redirect(link: re.Match[str]) -> str:
        return link[1] + place_of((page.parent / link[2]).resolve())

    return re.sub(r'(<a href="|<img src=")([^"#:]+)(?=["#])', redirect, body)


def convert(cmark: str, page: Path) -> str:
    command = [cmark, "--extension", "table"]
    text = re.sub(r"^<!--.*?-->$", "", page.read_text("utf-8"), flags=re.MULTILINE | re.DOTALL)
    body = subprocess.check_output(command, input=text, encoding="utf-8")
    return redirect_links(name_headings(body), page)


def write_pages(cmark: str, pages: list[Path], folder: Path) -> None:
    bodies = {place_of(page): convert(cmark, page) for page in pages}
    titles = {name: html.escape(text_of(body.partition("\n")[0])) for name, body in bodies.items()}
    for name, body in bodies.items():
        marks = {name: ' aria-current="page"'}
        links = (f'<a href="{to}"{marks.get(to, "")}>{title}</a>' for to, title in titles.items())
        text = PAGE.format(title=titles[name], contents="\n".join(links), body=body)
        (folder / name).write_text(text, "utf-8")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cmark", help="the path of cmark-gfm")
    parser.add_argument("folder", type=Path, help="the folder to make afresh")
    parser.add_argument("depfile", type=Path, help="where to list the sources, for ninja")
    options = parser.parse_args()

    pages, pictures = list_pages(), sorted((DOCS / "images").iterdir())
    shutil.rmtree(options.folder, ignore_errors=True)
    (options.folder / "images").mkdir(parents=True)
    for source in (*pictures, LICENSE):
        shutil.copyfile(source, options.folder / place_of(source))
    shutil.copyfile(STYLE, options.folder / STYLE.name)
    write_pages(options.cmark, pages, options.folder)

    # The two folders change when a page or a picture is added.
    sources = (*pages, *pictures, STYLE, LICENSE, DOCS, DOCS / "images")
    escaped = (re.sub(r"([ #])", r"\\\1", str(source)) for source in sources)
    options.depfile.write_text(f"{options.folder}: {' '.join(escaped)}\n", "utf-8")


if __name__ == "__main__":
    main()
