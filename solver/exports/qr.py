"""QR codes, for a phone's camera to open a link."""

import segno


def qr_svg(text: str) -> str:
    """An `<svg>` that fills the width that it is given. It is black on white, with the margin that scanners need."""
    code = segno.make_qr(text, error="m")
    svg = code.svg_inline(omitsize=True, light="white", svgclass="qr", lineclass=None)
    return svg.replace("<svg ", '<svg xmlns="http://www.w3.org/2000/svg" shape-rendering="crispEdges" ', 1)
