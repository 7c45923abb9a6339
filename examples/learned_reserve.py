"""Learns a day's reserve from its forecast, and compares it with two policies on seeds that it has not seen.

docs/guides/python.md tells the story.
"""

import argparse
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

import windlass

STEP_MW, MOST_MW = 200, 700
FIRST_LEARNING_SEED, JUDGING_SEED = 101, 1

#: A day's features, some levels of reserve, and what each of those is expected to cost.
Rehearsed = tuple[list[float], list[float], list[float]]


def features_of(day: windlass.Day) -> list[float]:
    """A constant, the mean wind and the peak net load of the next 24 hours."""
    wind_mw, load_mw = np.array(day.wind_mw[:24]), np.array(day.load_mw[:24])
    return [1.0, float(wind_mw.mean()), float((load_mw - wind_mw).max())]


@windlass.policy
def learned(day: windlass.Day) -> float:
    return float(np.clip(np.dot(day.options["weights"], features_of(day)), 0, MOST_MW))


def rehearse(scenario: str, changes: dict[str, Any], trials: int) -> list[Rehearsed]:
    days = []
    with windlass.Env(scenario, set=changes) as env:
        env.reset()
        is_done = False
        while not is_done:
            # If all days had the same levels, the straight lines between them would favour a rule that stays on one.
            top_mw = MOST_MW + STEP_MW * env.day.random("levels", 1)[0]
            levels_mw = [0.0, *(top_mw - STEP_MW * below for below in (3, 2, 1, 0))]
            costs = [env.evaluate(level_mw, trials=trials).cost for level_mw in levels_mw]
            days.append((features_of(env.day), levels_mw, costs))
            _, _, is_done, _, _ = env.step(levels_mw[int(np.argmin(costs))])
    return days


def fit(days: list[Rehearsed]) -> list[float]:
    """The weights, of some thousands, under which those days would have cost least."""
    features = np.array([own for own, _, _ in days])
    slopes = np.linspace(-0.6, 0.6, 25)
    weights = np.array(list(product(np.arange(0, MOST_MW + 1, 25), slopes, slopes)))
    # The first of the three is tried as the reserve of an average day.
    weights[:, 0] -= weights[:, 1:] @ features[:, 1:].mean(axis=0)
    by_day = [np.interp(np.minimum(weights @ own, MOST_MW), levels_mw, costs) for own, levels_mw, costs in days]
    return [round(float(weight), 2) for weight in weights[np.argmin(np.sum(by_day, axis=0))]]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scenario", default="rts24-year")
    parser.add_argument("--runs", type=int, default=6, help="to learn from, spread over 2020, each on its own seed")
    parser.add_argument("--days", type=int, default=4, help="of each of those")
    parser.add_argument("--rehearsals", type=int, default=8, help="of each level of reserve on each of those days")
    parser.add_argument("--sample", type=int, default=24, help="days on which the policies are compared")
    parser.add_argument("--out")
    given = parser.parse_args()

    days = []
    for run in range(given.runs):
        period = {"start": f"2020-{1 + 12 * run // given.runs:02}-10", "days": given.days, "sample": "none"}
        days += rehearse(given.scenario, {**period, "seed": FIRST_LEARNING_SEED + run}, given.rehearsals)
    weights = fit(days)
    print("reserve in MW = {:g} {:+g} * mean wind {:+g} * peak net load".format(*weights), flush=True)

    study = windlass.compare(
        given.scenario,
        policies=["rule35", "stochastic", learned.using(options={"weights": weights})],
        baseline="learned",
        seed=JUDGING_SEED,
        sample=given.sample,
        out=given.out,
    )
    costs = study.standings.set_index("policy")[["expectedDailyCost", "figures.shedMwh.mean"]]
    beyond = study.comparisons.set_index("policy")[["expectedDifference", "expectedLow95", "expectedHigh95"]]
    table = pd.concat([costs, beyond], axis="columns")
    print(table.set_axis(["$ a day", "MWh shed", "$ above learned", "low 95", "high 95"], axis="columns").round(1))


if __name__ == "__main__":
    main()
