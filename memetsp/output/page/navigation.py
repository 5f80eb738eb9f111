"""Links that open Google Maps' directions to a stop, or through several."""

import re
from collections.abc import Iterator
from html import escape
from urllib.parse import urlencode

from memetsp.output.maps.drawing import Drawing
from memetsp.output.own_columns import cell_text

# The format and its limits: https://developers.google.com/maps/documentation/urls/get-started
_DIRECTIONS = "https://www.google.com/maps/dir/?api=1&"
_PHONE_WAYPOINTS, _OTHER_WAYPOINTS = 3, 9
_LONGEST_URL = 2048
_MODES = {"bicycle": "bicycling", "foot": "walking"}

_STREET = re.compile(
    r"((delivery|shipping|ship to|street|full|postal|customer|site) )?"
    r"(address|addr|street|(liefer)?adresse|adress?|stra(ß|ss)e|direcci[oó]n|indirizzo|endereço|osoite)"
    r"( ?(line )?\d)?"
)
_REST_OF_ADDRESS = re.compile(
    r"house (number|no)|hausnummer|post(al)? ?code|zip( ?code)?|plz|city|town|ort|stadt|ville|state|country"
)


class Navigation:
    """`places` has what the service is told of each stop, by row: its position, its address, or nothing."""

    def __init__(self, drawing: Drawing) -> None:
        self._rows, self._n = drawing.itinerary.rows, drawing.itinerary.n
        self._mode = _MODES.get(str(drawing.profile), "driving")
        if drawing.stops.is_geographic:
            self.places = [f"{latitude:.6f},{longitude:.6f}" for latitude, longitude in drawing.stops.points]
        else:
            self.places = _addresses(drawing)

    def link(self, row: int) -> str:
        """From wherever the phone is."""
        url = self._url([self.places[row]])
        if not self.places[row] or len(url) > _LONGEST_URL:
            return ""
        return _anchor(url, "Go", ' title="Navigate to this stop"')

    def round_links(self) -> str:
        """On a phone a part begins wherever the phone is, since only then can the app guide."""
        lines = []
        for device, waypoints, has_origin in (
            ("On a phone", _PHONE_WAYPOINTS, False),
            ("On a computer", _OTHER_WAYPOINTS, True),
        ):
            if links := " ".join(self._parts(waypoints, has_origin)):
                lines.append(f"<p><span>{device}</span> {links}</p>")
        summary = "<summary>Open the round in Google Maps</summary>"
        return f'<details id="round">{summary}{"".join(lines)}</details>' if lines else ""

    def _parts(self, waypoints: int, has_origin: bool) -> Iterator[str]:
        """Each is named for the stops that it leads to. A stop without a place ends one, and is in none."""
        places, first = [self.places[row] for row in self._rows], 1
        while first < len(places):
            origin, url, end = places[first - 1] * has_origin, "", first
            way: list[str] = []
            while end < len(places) and places[end]:
                longer = way if way[-1:] == [places[end]] else [*way, places[end]]
                if len(longer) > waypoints + 1 or len(self._url(longer, origin)) > _LONGEST_URL:
                    break
                way, url, end = longer, self._url(longer, origin), end + 1
            if url:
                names = (str(index + 1) if index < self._n else "back" for index in (first, end - 1))
                yield _anchor(url, "\u2013".join(dict.fromkeys(names)))
            first = max(end, first + 1)

    def _url(self, way: list[str], origin: str = "") -> str:
        query = {
            "origin": origin,
            "waypoints": "|".join(way[:-1]),
            "destination": way[-1],
            "travelmode": self._mode,
        }
        return _DIRECTIONS + urlencode(
            {key: value for key, value in query.items() if value}, errors="replace"
        )


def _addresses(drawing: Drawing) -> list[str]:
    """The street's cells, then the postcode, the town and the like."""
    streets, rest = [], []
    for own in drawing.itinerary.own_columns:
        heading = re.sub(r"[\W_]+", " ", own.heading.lower()).strip()
        if _STREET.fullmatch(heading):
            streets.append(own.cells)
        elif _REST_OF_ADDRESS.fullmatch(heading):
            rest.append(own.cells)

    def joined(columns: list[list[object]], row: int) -> str:
        """Without |, which parts waypoints."""
        texts = (" ".join(cell_text(cells[row]).replace("|", " ").split()) for cells in columns)
        return ", ".join(filter(None, texts))

    return [joined(streets, row) and joined(streets + rest, row) for row in range(drawing.stops.n)]


def _anchor(url: str, text: str, attributes: str = "") -> str:
    return f'<a class="go" href="{escape(url)}" target="_blank" rel="noreferrer"{attributes}>{text}</a>'
