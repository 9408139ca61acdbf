"""The gain of CP over SP as capacity grows, split by its source."""

import numpy as np

from ...economics.complete import complete_pricing
from ...economics.gain import gain_by_source
from ...economics.market import Market
from ...economics.single import single_pricing
from ...economics.validation import Floats
from ...economics.water_filling import entry_capacities
from ..dials import Dial, ratio_dial
from ..groups import n3, numbered
from ..picture import Picture
from ..scene import Reading, Scene, Values
from ..style import BLUE, CP_LINE, INK, MUTED, ORANGE, SMALL_FONT


class GainByCapacity(Scene):
    title = "The gain as capacity grows"
    min_groups = 2

    def build(self) -> None:
        dial, capacities = capacity_sweep(self.groups)
        self.dials = [dial]
        sources = [gain_by_source(self.groups.with_capacity(size)) for size in capacities]
        from_prices, from_size = 100 * np.transpose(sources)
        total = from_prices + from_size
        self.top = max(1.25 * total.max(), 0.1)

        self.picture = Picture(("The gain peaks where SP is about to admit a group", 1), footer=22)
        (panel,) = self.picture.panels
        panel.x_axis("capacity S (log scale)", (dial.low, dial.high), log=True)
        panel.y_axis("gain of CP over SP, G", (0, self.top), unit="%")
        shade = panel.axes.fill_between
        shade(capacities, from_prices, color=BLUE, alpha=0.25, label="from repricing SP's buyers")
        # An opaque tint, because SVG would fade the hatching along with a translucent one.
        hatched = {"facecolor": "#f8e2b3", "edgecolor": ORANGE, "hatch": "///"}
        shade(capacities, from_prices, total, label="from groups that only CP serves", **hatched)  # type: ignore[arg-type]
        panel.avoided = panel.axes.plot(capacities, total, CP_LINE, color=INK, linewidth=2)
        self.picture.figure.legend(loc="lower center", ncols=2)

        self.marker = panel.line(MUTED, linewidth=1.5)
        self.handle = panel.handle("capacity", "x")
        for k, entry in enumerate(entry_capacities(self.groups.theta, self.groups.users)):
            if k:
                panel.axes.axvline(entry, color=MUTED, linewidth=1, linestyle=":")
                label = panel.label("sw se", MUTED, size=SMALL_FONT, gap=3)
                label.put(entry, self.top, f"SP admits {k + 1}")
        self.gain_label = panel.label("ne nw", bold=True, gap=8)

    def update(self, values: Values) -> Reading:
        market = self.groups.with_capacity(values["capacity"])
        from_prices, from_size = gain_by_source(market)
        gain = 100 * (from_prices + from_size)
        self.marker.set_data([market.capacity] * 2, [0, gain])
        self.handle.put(market.capacity, gain, (0, self.top))
        self.gain_label.put(market.capacity, gain, f"G = {gain:.1f}%")

        complete = complete_pricing(market)
        extra = range(single_pricing(market).groups_served, complete.groups_served)
        if complete.groups_served == 1:
            why = "Both schemes serve group 1 alone."
        elif extra:
            why = (
                f"Repricing SP's buyers brings {100 * from_prices:.1f} points, and serving "
                f"{numbered(extra)}, which SP prices out, brings {100 * from_size:.1f}."
            )
        else:
            why = "Both schemes serve the same groups, so all of it comes from repricing them."
        sentence = f"At S = {n3(market.capacity)}, CP earns {gain:.1f}% more than SP. {why}"
        return Reading(sentence, complete)


def capacity_sweep(groups: Market) -> tuple[Dial, Floats]:
    """A range of capacities that spans every group's entry, and points that catch each kink."""
    cp_entries = entry_capacities(np.sqrt(groups.theta), groups.users)[1:]
    sp_entries = entry_capacities(groups.theta, groups.users)[1:]
    low, high = min(cp_entries[0], groups.capacity) / 2, max(sp_entries[-1], groups.capacity) * 5
    dial = ratio_dial("capacity", "Capacity S", low, high, groups.capacity)
    return dial, np.unique([*np.geomspace(dial.low, dial.high, 240), *cp_entries, *sp_entries])
