# yaml-language-server: $schema=scenario.schema.json
#
#   windlass check scenario.yaml     reads it all, and lists what is wrong or looks odd
#   windlass compare scenario.yaml   simulates the policies, and writes a report
#
# Money is in $, power in MW and energy in MWh. Paths are relative to this file.

name: My study
start: 2020-01-01
days: 366 # The period that the answer is for.
sample: 20 # So many of its days are simulated and weighed. Enough to try things out; a close race takes hundreds.
seed: 1
trials: auto # Each day's plan is also operated against about 16 other outcomes of that day.
annualWindShare: 0.2 # Scales all farms, so that wind could give this share of a year's load. Or windMw: 1500.
# timeZone: America/Denver # Only if a CSV file is stamped in local time, or with offsets.

system:
  # rts24, rts24-ramps, a MATPOWER case, a folder of tables, a copy of RTS-GMLC, or a YAML file.
  from: rts24

  # The daily and seasonal shape of load, which peaks at each load's own figure. Or { file: load.csv, column: mw }.
  loadProfile: rts

  # An entry with a known id changes it, and one with a new id adds to the system. * stands for any text.
  # wind:
  #   - { id: ridge, bus: 3, capacityMw: 200 } # With no series, the weather is synthetic.
  #   - id: coast
  #     bus: 5
  #     capacityMw: 300
  #     forecastMw: { file: wind.csv, column: forecast }
  #     actualMw: { file: wind.csv, column: actual }
  # storage:
  #   - { id: battery, bus: 3, powerMw: 50, energyMwh: 200, chargeEfficiency: 0.9 }
  # units:
  #   - { id: '*', forcedOutageRate: 0.02 }

uncertainty:
  outages: sampled # Or none.
  repairs: unknown # Plans count on failed plant only once it is back. Or known.

market:
  horizonHours: 36 # The first 24 bind.
  realTimeMinutes: 60
  intraday: true # The operator calls more units every four hours and after a trip. Or none, as in the papers.
  valueOfLostLoad: 5000

solver:
  gap: 0.01 # Proven for every day.

policies:
  # The first is the baseline: reserve of 3% of load and 5% of wind.
  rule35: { kind: deterministic, reserve: { loadFraction: 0.03, windFraction: 0.05 } }
  interval: { kind: interval, coverage: 0.9 }
  foresight: { kind: perfect-foresight }
  # stochastic: { kind: stochastic, scenarios: 10 }
  # mine: { kind: module, path: policy.mjs, options: { lullWeight: 0.2 } } # This runs the code in that file.
