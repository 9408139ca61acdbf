"""The gain G of CP over SP with two groups, and its three regions."""

import numpy as np
from matplotlib.patches import Patch

from ...economics.complete import complete_pricing
from ...economics.gain import max_two_group_gain, two_group_gain
from ..dials import ratio_dial
from ..groups import n3
from ..panel import set_box
from ..picture import Picture
from ..scene import Reading, Scene, Values
from ..style import BLUE, CP_LINE, FAINT, MUTED, ORANGE
from .two_groups import TwoGroups

REGIONS = (
    ("A", BLUE, 0.13, "both serve both groups"),
    ("B", ORANGE, 0.2, "only CP serves group 2"),
    ("C", FAINT, 0.7, "neither serves group 2"),
)


class TwoGroupGain(Scene):
    title = "The gain with two groups"
    optimum_button = "Show the peak"
    min_groups = 2

    def build(self) -> None:
        start = TwoGroups.at_top_of(self.groups)
        alpha, s_bar = start.share_dials(most_per_user=5)
        t = ratio_dial("t", "Ratio t", 1, max(50, np.sqrt(1 + s_bar.high / alpha.low)), start.t)
        self.dials, self.right = [t, alpha, s_bar], t.high * 1.1
        self.top = 122 * float(np.max(max_two_group_gain(alpha.low, s_bar.stops)))

        self.picture = Picture(("The gain peaks just as SP gives up on group 2", 1), footer=22)
        (panel,) = self.picture.panels
        panel.x_axis(
            "how unlike the groups are, t = √(θ₁/θ₂) (log scale)", (1, self.right), log=True
        )
        panel.y_axis("gain of CP over SP, G", (0, self.top), unit="%")
        self.regions = [panel.area(colour, alpha=shade) for _, colour, shade, _ in REGIONS]
        self.curve = panel.line(linestyle=CP_LINE)
        panel.avoided = [self.curve]
        self.marker = panel.line(MUTED, linewidth=1, linestyle=":")
        self.handle = panel.handle("t", "x")
        self.letters = [panel.label("s", MUTED, bold=True) for _ in REGIONS]
        self.gain_label = panel.label("ne nw", bold=True, gap=8)
        self.picture.figure.legend(
            [Patch(facecolor=c, alpha=shade, edgecolor=MUTED) for _, c, shade, _ in REGIONS],
            [f"{letter}: {meaning}" for letter, _, _, meaning in REGIONS],
            loc="lower center",
            ncols=3,
        )

    def update(self, values: Values) -> Reading:
        t, alpha, s_bar = numbers = TwoGroups.from_dials(values)
        cp_drops = 1 + s_bar / alpha
        sp_drops = np.sqrt(cp_drops)
        edges = np.minimum([1, sp_drops, cp_drops, self.right], self.right)
        for i, (letter, *_) in enumerate(REGIONS):
            set_box(self.regions[i], edges[i], edges[i + 1], 0, self.top)
            middle = np.sqrt(edges[i] * edges[i + 1])
            self.letters[i].put(middle, self.top, letter if edges[i] < self.right else "")
        along = np.exp(np.interp(np.arange(51), [0, 20, 49, 50], np.log(edges)))
        *curve, gain = 100 * np.asarray(two_group_gain([*along, t], alpha, s_bar))
        self.curve.set_data(along, curve)
        self.marker.set_data([t, t], [0, gain])
        self.handle.put(t, gain, (0, self.top))
        self.gain_label.put(t, gain, f"G = {gain:.1f}%")

        if t < sp_drops * (1 - 1e-9):
            why = "Region A: both schemes serve both groups, and a wider gap would pay more."
        elif t < cp_drops:
            why = "Region B: SP has dropped group 2. CP serves it, but less as the gap widens."
        else:
            why = "Region C: both schemes serve group 1 alone, so they are the same."
        peak = f"The peak is {curve[20]:.1f}%, at t = {n3(sp_drops)}."
        sentence = f"At t = {n3(t)}, CP earns {gain:.1f}% more than SP. {why} {peak}"
        return Reading(sentence, complete_pricing(numbers.market(self.groups)))

    def optimum(self, values: Values) -> Values:
        return values | {"t": np.sqrt(1 + values["s_bar"] / values["alpha"])}
