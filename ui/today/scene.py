"""All that the board shows of one moment."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from solver.analysis.risk import StopRisk
from solver.analysis.risk.figures import FRAGILE_BELOW
from solver.exports.maps.palette import vehicle_colours
from solver.planner.live import watching
from solver.planner.live.live_day import LiveDay
from solver.store.published import Link, Proof, Publication


@dataclass(frozen=True)
class Scene:
    live: LiveDay
    publications: Sequence[Publication]
    simulated: bool = False
    # A simulation has none of these.
    links: Sequence[Link] = ()
    proofs: Sequence[Proof] = ()
    noted: frozenset[int] = frozenset()  # the odd records that the dispatcher has seen
    doubts: Sequence[str] = ()  # about the links
    country: str = ""

    @cached_property
    def progress(self) -> list[watching.VehicleProgress]:
        return watching.progress(self.live)

    @cached_property
    def quiet(self) -> dict[str, float]:
        return {} if self.is_closed else watching.gone_quiet(self.live)

    @cached_property
    def at_risk(self) -> list[watching.StopAtRisk]:
        return [] if self.is_closed else watching.stops_at_risk(self.live)

    @cached_property
    def colours(self) -> dict[str, str]:
        return vehicle_colours(self.live.problem.day)

    @property
    def is_closed(self) -> bool:
        return self.live.day.closed_min is not None

    @cached_property
    def risks(self) -> dict[str, StopRisk]:
        """As the map and the timeline take them."""
        risks = {}
        for stop in (stop for schedule in self.live.plan.schedules for stop in schedule.deliveries):
            if stop.order and not stop.is_over and (forecast := self.live.forecasts.get(stop.order.id)):
                fragile = forecast.on_time < FRAGILE_BELOW and not stop.late_min
                risks[stop.order.id] = StopRisk(forecast.on_time, forecast.from_min, forecast.until_min, fragile)
        return risks

    def proofs_of(self, order: str) -> list[Proof]:
        """Also those of an earlier visit, or of a tap that was taken back."""
        taps = {(record.vehicle, record.id) for record in self.live.records if record.order == order}
        return [proof for proof in self.proofs if (proof.vehicle, proof.record) in taps]
