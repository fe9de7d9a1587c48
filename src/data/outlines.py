#!/usr/bin/env python3
"""Makes outlines.dat, which src/geo/outlines.c reads. The build does not run this.

    npm pack world-atlas@2.0.2 && tar xzf world-atlas-2.0.2.tgz
    python3 outlines.py package/countries-50m.json /usr/share/iso-codes/json/iso_3166-1.json

The outlines are Natural Earth 4.1.0 at 1:50 million (naturalearthdata.com, public domain), as
TopoJSON by Michael Bostock's world-atlas. The country codes are those of ISO 3166-1.

Every number in the file is a little-endian 16-bit word:

    lines, then for each:      1 for a border or 0, points, then (lat, lon) in 0.01 degrees
    countries, then for each:  "name|other name|code" and a zero byte, rings
        and for each ring:     1 for a hole or 0, lines, then each index (~index to run backwards)
"""
import collections
import itertools
import json
import math
import pathlib
import struct
import sys
import unicodedata

TOLERANCE_DEG = 0.02

ABBREVIATIONS = {
    "Is.": "Islands", "I.": "Island", "N.": "Northern", "S.": "South", "W.": "Western",
    "Br.": "British", "Fr.": "French", "Eq.": "Equatorial", "St.": "Saint", "Rep.": "Republic",
    "Ter.": "Territory", "Herz.": "Herzegovina", "Barb.": "Barbuda", "Vin.": "Vincent",
    "Gren.": "the Grenadines", "U.S.": "US",
}
NAMES = {
    "Cabo Verde": "Cabo Verde|Cape Verde",
    "Congo": "Congo|Republic of the Congo",
    "Czechia": "Czechia|Czech Republic",
    "Côte d'Ivoire": "Cote d'Ivoire|Ivory Coast",
    "Dem. Rep. Congo": "Democratic Republic of the Congo|DR Congo|DRC",
    "eSwatini": "Eswatini|Swaziland",
    "Faeroe Is.": "Faroe Islands",
    "Fr. S. Antarctic Lands": "French Southern and Antarctic Lands",
    "Indian Ocean Ter.": "Australian Indian Ocean Territories",
    "Macedonia": "North Macedonia|Macedonia",
    "Myanmar": "Myanmar|Burma",
    "Russia": "Russia|Russian Federation",
    "S. Geo. and the Is.": "South Georgia",
    "St-Barthélemy": "Saint Barthelemy",
    "St-Martin": "Saint Martin",
    "Timor-Leste": "Timor-Leste|East Timor",
    "Turkey": "Turkey|Turkiye|Türkiye",
    "United Arab Emirates": "United Arab Emirates|UAE",
    "United Kingdom": "United Kingdom|UK|Great Britain",
    "United States of America": "United States|United States of America",
    "Vietnam": "Vietnam|Viet Nam",
}
SHARES_A_CODE = {"Ashmore and Cartier Is."}


def words(*values):
    return struct.pack(f"<{len(values)}h", *values)


def offset(point, start, end):
    """From the chord, in degrees; from its end if it has no length."""
    (x, y), (dx, dy) = ((p[0] - start[0], p[1] - start[1]) for p in (point, end))
    along = min(max((x * dx + y * dy) / (dx * dx + dy * dy or 1), 0), 1)
    return math.hypot(x - along * dx, y - along * dy)


def simplify(points):
    """Douglas and Peucker's method. Atolls, and steps across 180 degrees, keep their points."""
    if len(points) < 3:
        return points
    furthest, at = max((offset(p, points[0], points[-1]), i) for i, p in enumerate(points[1:-1], 1))
    if furthest < TOLERANCE_DEG and 0 < abs(points[0][0] - points[-1][0]) < 180:
        return [points[0], points[-1]]
    return simplify(points[: at + 1])[:-1] + simplify(points[at:])


def line(arc, transform, is_border):
    (sx, sy), (tx, ty) = transform["scale"], transform["translate"]
    steps = itertools.accumulate(arc, lambda a, b: (a[0] + b[0], a[1] + b[1]))
    points = simplify([(x * sx + tx, y * sy + ty) for x, y in steps])
    return words(is_border, len(points), *(round(100 * v) for x, y in points for v in (y, x)))


def rings(country):
    polygons = country["arcs"] if country["type"] == "MultiPolygon" else [country["arcs"]]
    return [(index > 0, ring) for polygon in polygons for index, ring in enumerate(polygon)]


def names(country, codes):
    given = country["properties"]["name"]
    full = " ".join(ABBREVIATIONS.get(word, word) for word in given.split())
    plain = unicodedata.normalize("NFD", full).encode("ascii", "ignore").decode()
    found = NAMES.get(given, plain).split("|") + [given]
    if given not in SHARES_A_CODE:
        found += codes.get(country.get("id"), [])
    return "|".join(dict.fromkeys(found))


def main(topology_path, codes_path):
    topology, standard = (json.loads(pathlib.Path(p).read_bytes()) for p in (topology_path, codes_path))
    codes = {c["numeric"]: [c["alpha_2"], c["alpha_3"]] for c in standard["3166-1"]}
    countries = sorted(topology["objects"]["countries"]["geometries"], key=lambda c: names(c, codes))
    uses = collections.Counter(max(a, ~a) for c in countries for _, ring in rings(c) for a in ring)
    out = words(len(topology["arcs"]))
    for index, arc in enumerate(topology["arcs"]):
        out += line(arc, topology["transform"], uses[index] > 1)
    out += words(len(countries))
    for country in countries:
        out += names(country, codes).encode() + b"\0" + words(len(rings(country)))
        for is_hole, ring in rings(country):
            out += words(is_hole, len(ring), *ring)
    pathlib.Path(__file__).with_suffix(".dat").write_bytes(out)


if __name__ == "__main__":
    main(*sys.argv[1:])
