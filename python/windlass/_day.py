"""A day and its models. They only pass calls on to Windlass, and docs/guides/own-policy.md says what each one means."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property, reduce
from operator import add
from typing import Any, Literal

from ._protocol import Message, finite, given

#: What the system faces in one hour: `loadMw`, `windMw`, `unitAvailable` and so on, each a list.
Conditions = dict[str, Any]
Request = Callable[[Message], Any]


class _Remote:
    """Something that stays in Windlass: a reference to it, or the call that gives it."""

    def __init__(self, request: Request, handle: Message | None) -> None:
        self._request = request
        self._handle = handle

    def _as_message(self) -> Message | None:
        return self._handle

    def _message(self, call: str, *arguments: object) -> Message:
        return given(of=self._handle, call=call, arguments=arguments)

    def _call(self, call: str, *arguments: object) -> Any:
        return self._request({"type": "call", **self._message(call, *arguments)})

    def _variable(self, call: str, *arguments: int) -> Variable:
        return Variable(self._message(call, *arguments))


class Variable:
    """Something that a model decides."""

    def __init__(self, handle: Message) -> None:
        self._handle = handle

    def _as_message(self) -> Message:
        return self._handle


Terms = Iterable[tuple[Variable, float]]


@dataclass(frozen=True, kw_only=True)
class Plan:
    """A policy's answer. Without `online`, it gets the cheapest schedule that holds `reserve_mw`."""

    #: By unit and hour of the horizon.
    online: Iterable[Iterable[bool]] | None = None
    #: By hour of the horizon, by hour of any day, or one number for all.
    reserve_mw: float | Iterable[float] | None = None
    #: By farm and hour.
    wind_ratios: Iterable[Iterable[float]] | None = None
    #: Figures of the policy's own, for daily.csv.
    columns: Mapping[str, float] | None = None

    def _as_message(self) -> Message:
        return given(online=self.online, reserveMw=self.reserve_mw, windRatios=self.wind_ratios, columns=self.columns)


@dataclass(frozen=True, kw_only=True)
class SolvedPlan(Plan):
    """What `Model.solve` gives. `dataclasses.replace(plan, columns=...)` adds figures to it."""

    online: list[list[bool]]
    objective: float
    _remote: _Remote = field(repr=False, compare=False)

    def value(self, variable: Variable) -> float:
        return float(self._remote._call("value", variable))

    def _as_message(self) -> Message:
        return {**super()._as_message(), **(self._remote._handle or {})}


#: A plan, a dict with the protocol's keys for one, or a reserve in MW.
Action = Plan | Mapping[str, Any] | Iterable[float] | float


def message_of(action: Action) -> object:
    return action if isinstance(action, Plan | Mapping) else Plan(reserve_mw=action)


class Dispatch(_Remote):
    """The units' outputs through one course of events."""

    @property
    def cost(self) -> Variable:
        return self._variable("cost")

    @property
    def uncovered_mwh(self) -> Variable:
        return self._variable("uncoveredMwh")

    def online(self, unit: int, hour: int) -> Variable:
        return self._variable("online", unit, hour)

    def output_mw(self, unit: int, hour: int) -> Variable:
        return self._variable("outputMw", unit, hour)

    def shed_mw(self, hour: int) -> Variable:
        return self._variable("shedMw", hour)

    def curtailed_mw(self, farm: int, hour: int) -> Variable:
        return self._variable("curtailedMw", farm, hour)


class Model(_Remote):
    """One commitment of the units, to which dispatches, constraints and costs are added."""

    def online(self, unit: int, hour: int) -> Variable:
        return self._variable("online", unit, hour)

    def add_dispatch(
        self,
        *,
        hours: Iterable[Conditions] | None = None,
        weight: float | None = None,
        penalty_weight: float | None = None,
        reserve_mw: Iterable[float] | None = None,
        holds_reserve: bool | None = None,
        band: Mapping[str, Iterable[Conditions]] | None = None,
        wind_ratios: Iterable[Iterable[float | Variable]] | None = None,
        reservoirs_of: Dispatch | None = None,
    ) -> Dispatch:
        options = given(
            hours=hours,
            weight=weight,
            penaltyWeight=penalty_weight,
            reserveMw=reserve_mw,
            holdsReserve=holds_reserve,
            band=band,
            windRatios=wind_ratios,
            reservoirsOf=reservoirs_of,
        )
        return Dispatch(self._request, self._call("addDispatch", options))

    def add_ramps(self, source: Dispatch, target: Dispatch) -> None:
        self._call("addRamps", source, target)

    def add_variable(self, *, least: float | None = None, most: float | None = None, whole: bool = False) -> Variable:
        return Variable(self._call("addVariable", given(least=finite(least), most=finite(most), whole=whole)))

    def add_constraint(self, terms: Terms, *, least: float | None = None, most: float | None = None) -> None:
        self._call("addConstraint", terms, given(least=finite(least), most=finite(most)))

    def add_cost(self, terms: Terms) -> None:
        self._call("addCost", terms)

    def solve(self) -> SolvedPlan:
        plan = self._call("solve")
        return SolvedPlan(
            online=plan["online"],
            reserve_mw=plan.get("reserveMw"),
            wind_ratios=plan.get("windRatios"),
            objective=plan["objective"],
            _remote=_Remote(self._request, {"ref": plan["ref"]}),
        )


class Day(_Remote):
    """All that a policy knows on one day. Its lists and dicts keep the keys that they have in JavaScript."""

    def __init__(self, data: Message, request: Request) -> None:
        super().__init__(request, None)
        self.date: str = data["date"]
        self.hour: int = data["hour"]
        self.system: dict[str, Any] = data["system"]
        self.options: dict[str, Any] = data["options"]
        self.state: list[dict[str, Any] | None] = data["state"]
        self.stored_mwh: list[float] = data["storedMwh"]
        self.hydro_used_mwh: list[float] = data["hydroUsedMwh"]
        self.fuel_used_mmbtu: list[float] = data["fuelUsedMmbtu"]
        self.may_start: list[list[bool]] = data["mayStart"]
        self.forecast: list[Conditions] = data["forecast"]

    def __repr__(self) -> str:
        return f"<Day {self.date}, {len(self.forecast)} hours from {self.hour:02}:00>"

    @cached_property
    def load_mw(self) -> list[float]:
        """The whole system's forecast, by hour."""
        return self._totals("loadMw")

    @cached_property
    def wind_mw(self) -> list[float]:
        """The whole system's forecast, by hour."""
        return self._totals("windMw")

    @cached_property
    def renewable_mw(self) -> list[float]:
        """The whole system's forecast, by hour, for renewables other than wind."""
        return self._totals("renewableMw")

    def _totals(self, key: str) -> list[float]:
        # From Python 3.12 on, sum() rounds otherwise than Windlass does.
        return [reduce(add, hour[key], 0.0) for hour in self.forecast]

    def system_at(self, hour: int) -> dict[str, Any]:
        return dict(self._call("systemAt", hour))

    def futures(self, count: int, *, outages: bool = False) -> list[dict[str, Any]]:
        """Each has a `probability` and its `hours`."""
        return list(self._call("futures", count, {"outages": outages}))

    def select_futures(
        self,
        *,
        scenarios: int | None = None,
        selection: Literal["forward", "importance", "contingency"] | None = None,
        draws: int | None = None,
    ) -> list[dict[str, Any]]:
        return list(self._call("selectFutures", given(scenarios=scenarios, selection=selection, draws=draws)))

    def band(
        self, coverage: float | None = None, *, fraction: float | None = None, net_load: float | None = None
    ) -> dict[str, list[Conditions]]:
        """The `scarce` and the `plentiful` end."""
        if [coverage, fraction, net_load].count(None) != 2:
            raise TypeError("band takes one of coverage, fraction and net_load")
        return dict(self._call("band", given(fraction=fraction, netLoad=net_load) or coverage))

    def random(self, purpose: str, count: int) -> list[float]:
        return list(self._call("random", purpose, count))

    def new_model(self, *, fast_units: Literal["shared", "relaxed", "integer"] | None = None) -> Model:
        return Model(self._request, self._call("newModel", given(fastUnits=fast_units)))

    def nearest_feasible(self, online: Iterable[Iterable[bool]]) -> list[list[bool]]:
        return list(self._call("nearestFeasible", online))


class DayLine:
    """Passes calls on only for the latest day, since Windlass would answer an earlier day's with that one's values."""

    def __init__(self, request: Request) -> None:
        self._request = request
        self.day: Day | None = None

    def open(self, data: Message) -> Day:
        def request(message: Message) -> Any:
            if self.day is not day:
                raise RuntimeError(f"{day.date} is over, and can answer no more calls")
            return self._request(message)

        day = self.day = Day(data, request)
        return day
