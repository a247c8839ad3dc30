"""Redraw one figure quickly, by keeping its axes and ticks as a bitmap."""

from io import BytesIO
from typing import Any

from matplotlib.artist import Artist
from matplotlib.figure import Figure
from PIL import Image

from inspectlab.figures.style import CYCLE

BACKDROPS_KEPT = 8


class Painter:
    """Keeps a figure, and paints only its curves and labels afresh."""

    def __init__(self, figure: Figure) -> None:
        self.figure = figure
        self._backdrops: dict[Any, Any] = {}
        self._scenery: set[Artist] = set()
        self._scenery.update(self.drawn())  # what is there already never changes

    def drawn(self) -> list[Artist]:
        """Everything that has been added to the axes since the painter took them over."""
        return [
            artist
            for ax in self.figure.axes
            for group in (ax.images, ax.patches, ax.collections, ax.lines, ax.texts, [ax.legend_])
            for artist in group
            if artist is not None and artist not in self._scenery
        ]

    def wipe(self) -> None:
        """Remove what was drawn, and keep the axes."""
        for artist in self.drawn():
            artist.remove()
        for ax in self.figure.axes:
            ax.containers.clear()
            ax.relim()
            ax.set_prop_cycle(color=CYCLE)

    def png(self) -> bytes:
        """Paint the figure as it now stands."""
        canvas: Any = self.figure.canvas
        artists = sorted(self.drawn(), key=Artist.get_zorder)
        frames = tuple(
            (ax.get_xlim(), ax.get_ylim(), ax.get_xlabel(), ax.get_ylabel(), ax.get_title())
            for ax in self.figure.axes
        )
        if frames in self._backdrops:
            canvas.restore_region(self._backdrops[frames])
        else:
            self._paint_backdrop(frames, artists)
        for artist in artists:
            artist.draw(canvas.get_renderer())
        file = BytesIO()
        picture = Image.frombuffer("RGBA", canvas.get_width_height(), canvas.buffer_rgba())
        picture.convert("RGB").save(file, "png", compress_level=1)
        return file.getvalue()

    def _paint_backdrop(self, frames: Any, artists: list[Artist]) -> None:
        canvas: Any = self.figure.canvas
        for artist in artists:
            artist.set_animated(True)  # Matplotlib leaves these out of a full draw
        canvas.draw()
        for artist in artists:
            artist.set_animated(False)
        self.figure.set_layout_engine("none")  # laid out once, so that the axes never shift
        if len(self._backdrops) == BACKDROPS_KEPT:
            del self._backdrops[next(iter(self._backdrops))]
        self._backdrops[frames] = canvas.copy_from_bbox(self.figure.bbox)
