"""The page: one HTML file, put together from `assets/`, that loads nothing."""

import base64
import hashlib
import json
from importlib.resources import files
from string import Template

from memetsp.output.maps.drawing import ROAD_CREDIT, Drawing
from memetsp.output.page.gantt import gantt_of
from memetsp.output.page.heading import exceptions, totals
from memetsp.output.page.markup import as_text
from memetsp.output.page.navigation import Navigation
from memetsp.output.page.projection import projected
from memetsp.output.page.table import ItineraryTable
from memetsp.output.page.timeline import timeline_of

# Each joined in this order.
_SCRIPTS = ("view.js", "shapes.js", "route.js", "markers.js", "names.js", "main.js")
_STYLES = ("page.css", "map.css", "itinerary.css", "bars.css", "gantt.css")


def page_text(drawing: Drawing) -> str:
    """Users' text is only in the markup, escaped. The script's data holds nothing but numbers."""
    has_map, navigation = drawing.points is not None, Navigation(drawing)
    gantt = None if has_map or any(navigation.places) else gantt_of(drawing)
    timeline = None if gantt else timeline_of(drawing)
    script = "\n".join(map(_asset, _SCRIPTS))
    legs = "of travel" if not gantt else "of changeovers" if gantt.has_orders else "between stops"
    return Template(_asset("page.html")).substitute(
        title=as_text(drawing.title),
        totals=totals(drawing, legs),
        layout=" ".join(["with-map"] * has_map + ["with-timeline"] * (timeline is not None)),
        style="\n".join(map(_asset, _STYLES)),
        map=_map(drawing) if has_map else "",
        exceptions=exceptions(drawing),
        links=navigation.round_links(),
        gantt=gantt.html() if gantt else "",
        itinerary=ItineraryTable(drawing, navigation, timeline, gantt).html(),
        script=f'<script type="module">{script}</script>' if has_map else "",
        # The page's policy lets the browser run this script and no other.
        script_digest=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )


def _asset(name: str) -> str:
    return (files("memetsp.output.page") / "assets" / name).read_text(encoding="utf-8")


def _map(drawing: Drawing) -> str:
    credit = ROAD_CREDIT if drawing.follows_roads else "Straight lines" * drawing.stops.is_geographic
    data = json.dumps(projected(drawing), separators=(",", ":"))
    return Template(_asset("map.html")).substitute(credit=credit, data=data)
