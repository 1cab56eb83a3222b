"""An exported page: one HTML file with its frames, scripts and styles."""

import base64
import zlib

from markupsafe import Markup

from components.surface import assets
from components.surface.frames.frame_map import FrameMap
from pocdcl.bundle import licence_comment
from pocdcl.markup import Child, html_document, tag

# Whatever a frame holds, the page cannot reach the network.
POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:"


def document(title: str, subtitle: str, frames: FrameMap, static: Child) -> str:
    """Return the text of the exported file.

    `static` is HTML for its header, which never changes.
    """
    return html_document(
        f"{title} · pocdcl",
        assets.export_styles(),
        tag("header.pocdcl.heading", tag("h1", title), tag("p.soft", subtitle), static),
        tag("main", tag("noscript", "This page needs JavaScript.")),
        _deflated("frames", frames.to_json()),
        _deflated("scripts", assets.export_scripts()),
        tag("script", Markup(assets.script("exported/loader.js"))),
        policy=POLICY,
        comment=licence_comment(),
    )


def _deflated(name: str, text: str) -> Markup:
    """Return an element that holds `text`, compressed.

    Base 64 keeps a user's text from ending it.
    """
    packed = base64.b64encode(zlib.compress(text.encode(), 9)).decode()
    return tag("script", Markup(packed), type="application/octet-stream", id=f"packed-{name}")
