"""The threshold t₁ for two groups, and the bound t_root that it never reaches."""

import numpy as np

from ...economics.incentives import T_ROOT, iccp, t_threshold
from ...economics.menu import self_select
from ...economics.validation import Floats
from ..dials import even_dial
from ..groups import n3
from ..picture import Picture
from ..scene import Reading, Scene, Values
from ..style import ALERT, BLUE, GOOD, GREEN, MUTED, SMALL_FONT
from .two_groups import TwoGroups


class ICCPBound(Scene):
    title = "When the menu works"
    min_groups = 2

    def build(self) -> None:
        start = TwoGroups.at_top_of(self.groups)
        t = even_dial("t", "Ratio t", 1.02, 3, start.t)
        alpha, s_bar = start.share_dials(most_per_user=500)
        self.dials, self.right = [t, alpha, s_bar], t.high * 1.03
        self.sizes = np.geomspace(s_bar.low, s_bar.high, 40)
        self.along = np.geomspace(1, self.right, 50)
        self.curve_alpha = np.nan

        self.picture = Picture(
            ("Group 1 stays once t passes t₁", 1), ("t₁ never reaches t_root", 1)
        )
        edge, bound = self.picture.panels
        edge.x_axis("ratio t = √(θ₁/θ₂)", (1, self.right))
        self.limits = (-0.2, float(_edge(self.right, 1)) + 0.05)
        edge.y_axis("extra surplus from staying, over θ₁", self.limits)
        edge.axes.axhline(0, color=MUTED, linewidth=0.8)
        edge.axes.plot(self.along, _edge(self.along, 0), ":", color=MUTED, linewidth=1.5)
        edge.axes.plot([T_ROOT], [0], "|", color=MUTED, markersize=12)
        self.edge_curve = edge.line(BLUE)
        edge.avoided = [self.edge_curve]
        self.root = edge.dots(BLUE)
        self.t_handle = edge.handle("t", "x")
        self.verdict = edge.label("se", bold=True, size=14)
        self.root_label = edge.label("nw sw", BLUE, bold=True)
        edge.label("se", MUTED, size=SMALL_FONT).put(T_ROOT, 0, "t_root")
        edge.label("e", MUTED, size=SMALL_FONT).put(1.75, -0.155, "dotted: endless capacity")

        bound.x_axis("units per user s̄ (log scale)", (s_bar.low, s_bar.high), log=True)
        bound.y_axis("ratio t", (1, self.right))
        bound.axes.axhline(T_ROOT, color=MUTED, linewidth=1.5, linestyle=":")
        self.safe = bound.area(GREEN, alpha=0.15)
        self.bound_curve = bound.line(BLUE)
        self.level = bound.line(MUTED, linewidth=1)
        self.size_handle = bound.handle("s_bar", "x")
        bound.label("ne", MUTED, size=SMALL_FONT).put(s_bar.low, T_ROOT, f"t_root = {T_ROOT:.4f}")
        bound.label("sw", GOOD).put(s_bar.high, self.right, "the menu works")
        bound.label("nw", ALERT).put(s_bar.high, 1, "group 1 defects")
        self.curve_label = bound.label("s", BLUE, bold=True)

    def update(self, values: Values) -> Reading:
        t, alpha, s_bar = numbers = TwoGroups.from_dials(values)
        market = numbers.market(self.groups)
        report, t_1 = iccp(market), t_threshold(alpha, 1 - alpha, 1 + s_bar)
        works, is_alone = report.achievable, not report.stays

        # Once CP drops group 2, the lower tier holds nothing, which is the case c = 1.
        c = np.minimum((np.append(self.along, t) * alpha + 1 - alpha) / (1 + s_bar), 1)
        *curve, here = _edge(np.append(self.along, t), c)
        self.edge_curve.set_data(self.along, curve)
        self.root.set_data([t_1], [0])
        self.root_label.put(t_1, 0, f"t₁ = {t_1:.3f}")
        self.t_handle.put(t, here, self.limits)
        self.verdict.put(1, self.limits[1], "✓ The menu works" if works else "✗ The menu fails")
        self.verdict.set_color(GOOD if works else ALERT)
        self._draw_bound(alpha)
        self.level.set_data([self.sizes[0], self.sizes[-1]], [t, t])
        self.size_handle.put(s_bar, t, (1, self.right))

        if is_alone:
            sentence = f"The menu works, trivially: at t = {n3(t)} CP serves group 1 alone."
        elif works:
            sentence = (
                f"The menu works: t = {t:.4g} is at least t₁ = {t_1:.3f}, so the cheap tier is too "
                "small to tempt group 1, and the operator earns the full CP revenue."
            )
        else:
            sentence = (
                f"The menu fails: t = {t:.4g} is below t₁ = {t_1:.3f}, so group 1 gives up a few "
                "units to get the lower price."
            )
        return Reading(sentence, self_select(market, report.menu))

    def _draw_bound(self, alpha: float) -> None:
        if alpha == self.curve_alpha:
            return
        self.curve_alpha = alpha
        bounds = [t_threshold(alpha, 1 - alpha, 1 + size) for size in self.sizes]
        self.bound_curve.set_data(self.sizes, bounds)
        corners = [(self.sizes[-1], self.right), (self.sizes[0], self.right)]
        self.safe.set_xy([*zip(self.sizes, bounds, strict=True), *corners])
        self.curve_label.put(self.sizes[-6], bounds[-6], "t₁")


def _edge(t: Floats | float, c: Floats | float) -> Floats:
    """Group 1's surplus in its own tier less that in the lower one, divided by θ₁."""
    return np.asarray(np.log(t) - 1 + (1 + (t - 1) * c) / t**2)
