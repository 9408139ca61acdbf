"""What each further price adds, at every capacity."""

import numpy as np

from ...economics.display import short
from ...economics.partial import Candidates, quote_partition
from ..dials import count_dial
from ..groups import n3
from ..picture import Picture
from ..scene import Reading, Scene, Values
from ..style import BLUE, CP_LINE, INK, MUTED, PP_LINE, SP_LINE
from .gain_by_capacity import capacity_sweep


class GainByPrices(Scene):
    title = "The gain from each price"
    min_groups = 2

    def build(self) -> None:
        dial, self.capacities = capacity_sweep(self.groups)
        self.dials = [count_dial("n_prices", "Prices J", 1, self.n_groups, 2), dial]
        self.candidates = Candidates(self.groups.theta, self.groups.users, self.n_groups)
        revenues, self.served = self.candidates.sweep(self.capacities)
        self.gains = 100 * (revenues / revenues[0] - 1)
        self.top = max(1.2 * self.gains.max(), 0.1)

        self.picture = Picture(
            ("A few prices go a long way", 3), ("More prices serve more", 2), footer=22
        )
        gain, served = self.picture.panels
        gain.y_axis("gain over SP", (-self.top / 50, self.top), unit="%")
        served.y_axis("groups served K", (0.6, self.n_groups + 0.4))
        served.axes.set_yticks(range(1, self.n_groups + 1))
        for panel, curves, steps in ((gain, self.gains, "default"), (served, self.served, "steps")):
            panel.x_axis("capacity S (log scale)", (dial.low, dial.high), log=True)
            for curve, style in ((curves[0], SP_LINE), (curves[-1], CP_LINE)):
                panel.axes.plot(self.capacities, curve, style, color=INK, lw=1.2, drawstyle=steps)
        self.gain_curve = gain.line(BLUE, linestyle=PP_LINE, linewidth=2.5)
        self.served_curve = served.line(BLUE, linestyle=PP_LINE, linewidth=2.5, drawstyle="steps")
        self.marker = gain.line(MUTED, linewidth=1.5)
        self.served_dot = served.dots(BLUE, markersize=11)
        self.handle = gain.handle("capacity", "x")
        self.label = gain.label("ne nw se sw", BLUE, bold=True, gap=8)
        sp_line, cp_line = (line for line in gain.axes.lines if not line.get_animated())
        gain.avoided = [cp_line, self.gain_curve]
        self.picture.figure.legend(
            [sp_line, self.gain_curve, cp_line],
            ["one price (SP)", "J prices (PP)", "a price for each group (CP)"],
            loc="lower center",
            ncols=3,
            handlelength=3.2,
        )
        for key in self.picture.figure.legends[0].get_lines():
            key.set_animated(False)

    def update(self, values: Values) -> Reading:
        j, capacity = int(values["n_prices"]), values["capacity"]
        market = self.groups.with_capacity(capacity)
        outcome = quote_partition(market, market, self.candidates.best(capacity, j))
        revenues = self.candidates.sweep(np.array([capacity]))[0][:, 0]
        gains = np.maximum(100 * (revenues / revenues[0] - 1), 0)
        gain = gains[j - 1]
        self.gain_curve.set_data(self.capacities, self.gains[j - 1])
        self.served_curve.set_data(self.capacities, self.served[j - 1])
        self.served_dot.set_data([capacity], [outcome.groups_served])
        self.marker.set_data([capacity, capacity], [0, gain])
        self.handle.put(capacity, gain, (0, self.top))
        self.label.put(capacity, gain, f"J = {j}: {gain:.1f}%")

        result = (
            f"At S = {n3(capacity)}, J = {j} earns {short(outcome.revenue)} from the top "
            f"{outcome.groups_served} of {self.n_groups} groups, {gain:.1f}% more than SP."
        )
        if gains[-1] - gain < 1e-9:
            why = "That equals CP, because every group that CP serves has its own price."
        else:
            why = (
                f"CP would gain {gains[-1]:.1f}%, and one more price would add "
                f"{gains[j] - gain:.1f} points."
            )
        return Reading(f"{result} {why}", outcome)
