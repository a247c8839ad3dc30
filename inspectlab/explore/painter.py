"""Redraw one figure quickly, as a backdrop that seldom changes and an overlay that does."""

import base64
from contextlib import suppress
from functools import lru_cache
from io import BytesIO
from itertools import groupby
from typing import Any

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.category import UnitData
from matplotlib.figure import Figure
from matplotlib.text import Text

from inspectlab.explore.vectors import POINTS_PER_INCH, fragment
from inspectlab.figures.style import CYCLE

BACKDROPS_KEPT = 8
LONGEST_OVERLAY = 1_000_000  # beyond this many characters, a bitmap is quicker
TITLES: Any = ("left", "center", "right")


class Painter:
    """Keeps a figure, and paints afresh only what has been drawn on it since."""

    def __init__(self, figure: Figure) -> None:
        self.figure = figure
        self._axes = list(figure.axes)
        self._titles = [{side: ax.get_title(side) for side in TITLES} for ax in self._axes]
        self._extents = [(ax.dataLim.frozen(), ax.ignore_existing_data_limits) for ax in self._axes]
        self._patches = [ax.patch for ax in self._axes]
        self._plain = [x for ax in self._axes for x in (ax.xaxis, ax.yaxis) if x.units is None]
        # The `frames` are only a key: scenery is painted again when they change.
        self._painted = lru_cache(8 * BACKDROPS_KEPT)(
            lambda frames, artists, name: fragment(figure, artists, name)
        )
        self._ticks: dict[Axis, tuple[Any, Any]] = {}
        self._places: list[Any] = []
        self._too_detailed = False
        self._kept = [x for owner in [figure, *self._axes] for x in owner.get_children()]
        self._scenery = set(self._kept)  # never wiped, and painted once unless it is changed

    def drawn(self) -> list[Artist]:
        """Everything that has been added to the figure since the painter took it over."""
        owners, kept = [self.figure, *self._axes], set(self._kept)
        return [x for owner in owners for x in owner.get_children() if x not in kept]

    def wipe(self) -> None:
        """Remove what was drawn, and keep the axes."""
        for ax in set(self.figure.axes) - set(self._axes):
            self.figure.delaxes(ax)
            for kept, place in zip(self._axes, self._places, strict=False):
                kept.set_position(place)  # a colour bar takes room from its neighbour
        for artist in self.drawn():
            with suppress(NotImplementedError):  # the titles and background that ax.clear() makes
                artist.remove()
        for ax, titles, (extent, empty) in zip(
            self._axes, self._titles, self._extents, strict=True
        ):
            ax.containers.clear()
            ax.dataLim, ax.ignore_existing_data_limits = extent.frozen(), empty
            ax.set_prop_cycle(color=CYCLE)
            for side, title in titles.items():
                if ax.get_title(side) != title:
                    ax.set_title(title, loc=side)
        for axis in self._plain:
            if isinstance(axis.units, UnitData):  # the names in ax.bar(["a", "b"], ...) pile up too
                axis.set_units(UnitData())
        for artist in self._scenery:
            artist.stale = False  # Matplotlib sets this again if `draw` changes it

    def layers(self) -> tuple[str, list[str]]:
        """The figure as it now stands, as SVG elements: the backdrop, and the overlay's parts.

        An artist that was given a `gid` has a part of its own, in a group of that name.
        """
        if self.figure.axes != self._axes:
            raise ValueError(
                "draw added axes, such as a colour bar or twinx: add them in scenery instead, "
                "and draw then gets each as a further argument"
            )
        self._adopt_backgrounds()
        self._scenery = {x for x in self._scenery if isinstance(x, Axis | Axes) or not x.stale}
        if not self._places:
            self.figure.draw_without_rendering()
            self.figure.set_layout_engine("none")  # laid out once, so that the axes never shift
            self._places = [ax.get_position(original=True) for ax in self._axes]
        if not self._too_detailed:
            dpi, self.figure.dpi = self.figure.dpi, POINTS_PER_INCH
            try:
                backdrop, overlay = self._vectors()
            finally:
                self.figure.dpi = dpi
            self._too_detailed = sum(map(len, overlay)) > LONGEST_OVERLAY
        if self._too_detailed:
            data = base64.b64encode(self.png(dpi=200)).decode()
            return "", [f'<image width="100%" height="100%" href="data:image/png;base64,{data}"/>']
        return backdrop, overlay

    def png(self, dpi: float | None = None) -> bytes:
        """The figure as it now stands, as a bitmap."""
        file = BytesIO()
        self.figure.savefig(file, format="png", dpi=dpi, pil_kwargs={"compress_level": 1})
        return file.getvalue()

    def _adopt_backgrounds(self) -> None:
        """Take the new background of a cleared Axes as scenery, or it would hide the backdrop."""
        for old, ax in zip(self._patches, self._axes, strict=True):
            if ax.patch is not old:
                self._kept[self._kept.index(old)] = ax.patch
                self._scenery = self._scenery - {old} | {ax.patch}
                ax.patch.stale = False
        self._patches = [ax.patch for ax in self._axes]

    def _vectors(self) -> tuple[str, list[str]]:
        under, over = self._in_order()
        frames = tuple(map(self._frame, self._axes))
        backdrop, parts = self._painted(frames, tuple(under), "b"), list[str]()
        for (fixed, gid), run in groupby(over, lambda x: (x in self._scenery, x.get_gid())):
            artists, name = tuple(run), gid if gid and gid.isidentifier() else f"m{len(parts)}"
            if fixed:
                part = self._painted(frames, artists, f"s{self._kept.index(artists[0])}")
            else:
                part = fragment(self.figure, artists, name)
            parts.append(f'<g class="{gid}">{part}</g>' if name == gid else part)
        return backdrop, parts

    def _in_order(self) -> tuple[list[Artist], list[Artist]]:
        """All artists in Matplotlib's order: those under all that moves, and the rest."""
        under: list[Artist] = [self.figure.patch]
        over: list[Artist] = []
        covered: list[Any] = []  # the places in which something has moved
        for child in sorted(self.figure.get_children()[1:], key=Artist.get_zorder):
            ax = child if isinstance(child, Axes) else None
            place = ax.bbox if ax else self.figure.bbox
            moved = any(map(place.overlaps, covered))
            for artist in _layers_of(ax) if ax else [child]:
                # Ticks lie outside the axes, so nothing can cover them. A grid can be covered.
                outside = isinstance(artist, Axis) and not artist.get_tick_params().get("gridOn")
                moved = moved or artist not in self._scenery
                (over if moved and not outside else under).append(artist)
            if moved:
                covered.append(place)
        return under, over

    def _frame(self, ax: Axes) -> tuple[Any, ...]:
        """All that decides how an Axes' ticks and labels look, and where its scenery lies."""
        look: list[Any] = [ax.get_xlim(), ax.get_ylim(), ax.bbox.bounds]
        for axis in (ax.xaxis, ax.yaxis):
            rules = (axis.get_major_locator(), axis.get_major_formatter(), look[:2])
            if self._ticks.get(axis, [None])[0] != rules:  # working ticks out is slow
                places = list(axis.get_majorticklocs())
                self._ticks[axis] = rules, (*places, *rules[1].format_ticks(places))
            style = (axis.get_scale(), axis.get_visible(), str(axis.get_tick_params()))
            texts = [axis.label, *(tick.label1 for tick in axis.get_major_ticks(1))]
            look += [self._ticks[axis][1], style, axis.get_label_text(), *map(_lettering, texts)]
        return tuple(look)


def _lettering(text: Text) -> tuple[Any, ...]:
    return text.get_rotation(), text.get_fontsize(), str(text.get_color()), text.get_visible()


def _layers_of(ax: Axes) -> list[Artist]:
    """What Matplotlib would draw of an Axes, from the bottom up."""
    ax.get_xlim()  # this applies any autoscaling
    ax.apply_aspect()
    framed = ax.axison and ax.get_frame_on()
    left_out: list[Artist] = [ax.patch, *([] if framed else ax.spines.values())]
    left_out += [] if ax.axison else [ax.xaxis, ax.yaxis]
    children = sorted((x for x in ax.get_children() if x not in left_out), key=Artist.get_zorder)
    return ([ax.patch] * framed + children) * ax.get_visible()
