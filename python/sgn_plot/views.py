"""Chooses what to draw of a NetCDF file."""
from __future__ import annotations

from . import flood, histories, maps, profiles
from .fields import MAPS, QUANTITIES, Fields
from .page import Band, Film
from .request import BadInput, Request

# Each view, and the options that it takes besides --show.
VIEWS = {
    "overview": ("field", "times", "limit", "xlim", "ylim", "tlim"),
    "surface": ("field", "times", "limit", "xlim", "ylim", "tlim"),
    "bed": ("xlim", "ylim"),
    "maps": ("xlim", "ylim"),
    "flood": ("limit", "xlim", "ylim"),
    "invariants": ("tlim",),
    "spacetime": ("field", "section", "limit", "xlim", "ylim", "tlim"),
    "animation": ("field", "fps", "limit", "xlim", "ylim", "tlim"),
}
_SNAPSHOTS, _MOST_SNAPSHOTS, _MOST_FRAMES = 6, 24, 200


def _need_records(fields: Fields, view: str, least: int) -> None:
    if len(fields.time) < least:
        raise BadInput(f"{fields.name} has too few time records ({len(fields.time)}) for the {view}; draw the "
                       "-sgn_output of a run, with -sgn_output_interval")


def _snapshots(fields: Fields, request: Request) -> Band:
    _need_records(fields, "surface", 1)
    records = fields.pick(request.times, _SNAPSHOTS)
    if len(records) > _MOST_SNAPSHOTS:
        raise BadInput(f"--times takes at most {_MOST_SNAPSHOTS} times; for more, make an animation with -o NAME.gif")
    draw = maps.snapshots if fields.is_2d else profiles.snapshots
    return draw(fields, request.field or "zeta", records, request.limit)


def _extremes(fields: Fields) -> list[Band]:
    names = [name for name in MAPS if fields.has(name)]
    if fields.is_2d:
        return [maps.extremes(fields, names)] if names else []
    units = dict.fromkeys(QUANTITIES[name][1] for name in names)
    return [profiles.extremes(fields, [name for name in names if QUANTITIES[name][1] == unit]) for unit in units]


def bands(request: Request) -> list[Band]:
    view = request.show or "overview"
    request.allow(f"the {view}", "show", *VIEWS[view])
    fields = Fields(request)
    if view == "bed" or (view == "overview" and len(fields.time) == 0):
        request.allow("a bed", "show", *VIEWS["bed"])
        return [(maps.bed if fields.is_2d else profiles.bed)(fields)]
    if view == "surface":
        return [_snapshots(fields, request)]
    if view == "maps":
        if not _extremes(fields):
            raise BadInput(f"{fields.name} has no maps of elevation and wave height; run with -sgn_map_window")
        return _extremes(fields)
    if view == "flood":
        if not fields.has("flood_depth"):
            raise BadInput(f"{fields.name} has no map of flooding; run with -sgn_shoreline and -sgn_map_window")
        return [flood.band(fields, request, request.limit)]
    if view == "overview":
        flooding = [flood.band(fields, request, None)] if fields.has("flood_depth") else []
        drift = [histories.invariants(fields)] if len(fields.time) > 1 else []
        return [_snapshots(fields, request), *_extremes(fields), *flooding, *drift]
    _need_records(fields, view, 2)
    if view == "invariants":
        return [histories.invariants(fields)]
    return [histories.space_time(fields, request.field or "zeta", request.section, request.limit)]


def film(request: Request) -> Film:
    request.allow("an animation", "show", *VIEWS["animation"])
    fields = Fields(request)
    _need_records(fields, "animation", 2)
    draw = maps.film if fields.is_2d else profiles.film
    return draw(fields, request.field or "zeta", fields.pick(None, _MOST_FRAMES), request.limit)
