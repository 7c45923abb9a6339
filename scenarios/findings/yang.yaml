# The correlated robust policy against the paper's reserve rule, which it holds too. Wind is 39% of peak load, and a
# band of 0.3 is two standard deviations. Each replication is one day on its own. See docs/findings.md.
name: Yang on rts24-ramps
system: rts24-ramps
start: 2020-06-01
days: 1
seed: 731
replications: 12
trials: 16
uncertainty: { outages: none, windModel: { kind: proportional, forecastError: 0.15 } }
# The paper's penalty is ten times the dearest unit's price.
market: { horizonHours: 24, valueOfLostLoad: 1300, overGenerationCost: 1300 }
solver: { gap: 0.002, maxNodes: 200 }
policies:
  rule: { kind: deterministic, reserve: &fifth { peakNetLoadFraction: 0.2 } }
  band10: { kind: robust-correlated, bandFraction: 0.1, reserve: *fifth }
  band20: { kind: robust-correlated, bandFraction: 0.2, reserve: *fifth }
  band30: { kind: robust-correlated, bandFraction: 0.3, reserve: *fifth }
  noReserve: { kind: robust-correlated, bandFraction: 0.3 }
  # The band of 0.3 again, as a coverage, which also bounds the farms' total and their principal components.
  correlated: { kind: robust-correlated, coverage: 0.9545, reserve: *fifth }
