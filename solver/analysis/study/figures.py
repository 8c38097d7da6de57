"""Counterparts of the article's figures 6 to 9, as pictures."""

import io
from collections.abc import Sequence
from typing import Any

from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter, StrMethodFormatter

from solver.analysis.study.article_case import SETTLES_BY
from solver.analysis.study.contenders import CONTENDERS
from solver.analysis.study.findings import StudyFindings
from solver.exports.maps.palette import INK, vehicle_colours

_MARKERS = "os^D"


def zdt_fronts(studies: Sequence[StudyFindings]) -> bytes:
    """Figure 6."""
    figure = Figure(figsize=(10, 7), layout="constrained")
    for place, findings in enumerate(studies, start=1):
        axes = _axes(figure.add_subplot(2, 2, place), "f1", "f2", findings.study.title)
        axes.plot(*findings.yardstick.target.T, ".", markersize=1, color=INK, label="True front")
        _typical_fronts(axes, findings, size=4, line="none")
        axes.legend(frameon=False)
    return _png(figure)


def case_fronts(findings: StudyFindings) -> bytes:
    """Figure 7."""
    figure = Figure(figsize=(9, 5), layout="constrained")
    axes = _axes(figure.add_subplot(), "Cost (yuan, logarithmic)", "Driving hours", "The median run of each algorithm")
    axes.plot(*findings.yardstick.target.T, "x-", color=INK, linewidth=0.8, label="Exact front")
    _typical_fronts(axes, findings, size=6, line="-")
    if findings.table_3:
        costs, hours = zip(*findings.table_3.values(), strict=True)
        colours = [CONTENDERS[name].colour for name in findings.table_3]
        axes.scatter(
            costs, hours, 140, colours, marker="*", edgecolors=INK, linewidths=0.5, label="The article's table 3"
        )
    axes.set_xscale("log")
    _plain_ticks(axes.xaxis)
    axes.legend(frameon=False)
    return _png(figure)


def convergence(findings: StudyFindings) -> bytes:
    """Figure 8."""
    figure = Figure(figsize=(9, 5), layout="constrained")
    title = "Median and middle half of the seeds"
    axes = _axes(figure.add_subplot(), "Generation", "Least sum of objectives (logarithmic)", title)
    for name in findings.algorithms:
        band, contender = findings.band(name, "generation", "least_sum"), CONTENDERS[name]
        axes.plot(band["generation"], band["median"], color=contender.colour, label=contender.label)
        axes.fill_between(band["generation"], band["low"], band["high"], color=contender.colour, alpha=0.15, lw=0)
    axes.axvline(SETTLES_BY, color=INK, linestyle=":", label=f"Generation {SETTLES_BY}")
    axes.set_yscale("log")
    _plain_ticks(axes.yaxis)
    axes.legend(frameon=False)
    return _png(figure)


def cheapest_routes(findings: StudyFindings) -> bytes:
    """Figure 9."""
    assert findings.study.problem
    day, plan = findings.study.problem.day, findings.plan(findings.cheapest_run(findings.baseline))
    figure = Figure(figsize=(7, 6.5), layout="constrained")
    title = f"{CONTENDERS[findings.baseline].label}'s cheapest plan: {plan.cost:,.2f} yuan, {plan.time_h:.2f} h"
    axes = _axes(figure.add_subplot(aspect="equal"), "km", "km", title)
    colours = vehicle_colours(day)
    for schedule in plan.schedules:
        vehicle, places = schedule.vehicle, [day.places[node] for node in schedule.nodes]
        load = sum(stop.order.demand for stop in schedule.stops if stop.order)
        label = f"Vehicle {vehicle.id}: {load:.1f} of {vehicle.capacity:g} t"
        axes.plot(*zip(*places, strict=True), "o-", color=colours[vehicle.id], label=label)
        (x, y), (next_x, next_y) = places[:2]
        arrow = {"arrowstyle": "-|>", "color": colours[vehicle.id], "mutation_scale": 18}
        axes.annotate("", (0.4 * x + 0.6 * next_x, 0.4 * y + 0.6 * next_y), (x, y), arrowprops=arrow)
    for order in day.orders:
        axes.annotate(order.id, order.place, xytext=(5, 4), textcoords="offset points", fontsize=9)
    axes.plot(*day.depot, "s", color=INK, markersize=10, label="Depot")
    figure.legend(loc="outside lower center", ncols=3, frameon=False)
    return _png(figure)


def _typical_fronts(axes: Axes, findings: StudyFindings, size: float, line: str) -> None:
    for name, marker in zip(findings.algorithms, _MARKERS, strict=False):
        contender = CONTENDERS[name]
        style: dict[str, Any] = {
            "color": contender.colour,
            "markerfacecolor": "none",
            "linestyle": line,
            "linewidth": 0.8,
        }
        axes.plot(*findings.typical_run(name).points.T, marker=marker, markersize=size, label=contender.label, **style)


def _axes(axes: Axes, across: str, up: str, title: str) -> Axes:
    axes.set(xlabel=across, ylabel=up, title=title)
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(color="#e9edf3")
    axes.set_axisbelow(True)
    return axes


def _plain_ticks(axis: Axis) -> None:
    axis.set_major_locator(LogLocator(subs=(1, 1.5, 2, 3, 4, 5, 7)))
    axis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
    axis.set_minor_formatter(NullFormatter())


def _png(figure: Figure) -> bytes:
    picture = io.BytesIO()
    figure.savefig(picture, format="png", dpi=100, metadata={"Software": None})
    return picture.getvalue()
