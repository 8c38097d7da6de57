"""Reading an exported page as its reader sees it."""

import re
from html import unescape

from solver.exports import EXPORTS

GPX = {"": "http://www.topografix.com/GPX/1/1"}


def words(page):
    return " ".join(unescape(re.sub(r"<(style|script|svg).*?</\1>|<[^>]*>", " ", page, flags=re.DOTALL)).split())


def sheets(handout):
    return EXPORTS["sheets"].build(handout).decode().split("<section")[1:]
