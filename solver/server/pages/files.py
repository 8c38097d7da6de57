"""The pages' own files, which hold nothing of any day. Their address has their digest, so phones keep them."""

import hashlib
import json
from functools import cache
from pathlib import Path
from typing import NamedTuple

from jinja2 import Environment, FileSystemLoader, StrictUndefined, select_autoescape

from solver.server.pages.translations import LANGUAGES, catalogue

_HERE = Path(__file__).parent
TEMPLATES = Environment(
    loader=FileSystemLoader(_HERE / "templates"),
    autoescape=select_autoescape(["html"]),
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
# Not from `mimetypes`: Windows' registry may call a script plain text, and a browser then refuses to run it.
MEDIA_TYPES = {".js": "text/javascript", ".css": "text/css", ".html": "text/html"}


class Files(NamedTuple):
    version: str
    folder: str  # as seen from a link, so that a proxy may put a path before both
    by_name: dict[str, str]
    worker: str


@cache
def files() -> Files:
    paths = sorted(path for path in (_HERE / "static").iterdir() if path.suffix in MEDIA_TYPES)
    by_name = {path.name: path.read_text(encoding="utf-8") for path in paths}
    by_name["catalogues.js"] = _catalogues()
    page_source = (_HERE / "templates" / "driver.html").read_text(encoding="utf-8")
    version = hashlib.sha256(json.dumps([by_name, page_source]).encode()).hexdigest()[:12]
    folder = f"../static/{version}"

    drivers = [name for name in by_name if not name.startswith("customer.")]
    modules = [name for name in drivers if name.endswith(".js")]
    by_name["driver.html"] = TEMPLATES.get_template("driver.html").render(folder=folder, modules=modules)
    kept = [f"{folder}/{name}" for name in (*drivers, "driver.html")]
    worker = TEMPLATES.get_template("worker.js").render(version=version, folder=folder, files=kept)
    return Files(version, folder, by_name, worker)


def _catalogues() -> str:
    """All languages, so that the switch works with no signal. Each is a list in the sequence of the English."""
    english = list(catalogue("de"))
    lists = {language: [catalogue(language).get(text) or text for text in english] for language in LANGUAGES}
    return f"export default {json.dumps({'names': LANGUAGES, **lists}, ensure_ascii=False, separators=(',', ':'))};"
