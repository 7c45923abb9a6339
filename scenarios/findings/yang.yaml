# The correlated robust policy at three bands, against the paper's reserve rule and the 3 + 5 rule. Wind is 39% of peak
# load, and a band of 0.3 is two standard deviations. Each replication is one day on its own. See docs/findings.md.
name: Yang on rts24
system: rts24
start: 2020-06-01
days: 1
replications: 60
uncertainty: { outages: none, windModel: { kind: proportional, forecastError: 0.15 } }
market: { horizonHours: 24 }
solver: { gap: 0.002 }
policies:
  peak20: { kind: deterministic, reserve: { peakNetLoadFraction: 0.2 } }
  rule35: { kind: deterministic, reserve: { loadFraction: 0.03, windFraction: 0.05 } }
  band10: { kind: robust-correlated, bandFraction: 0.1 }
  band20: { kind: robust-correlated, bandFraction: 0.2 }
  band30: { kind: robust-correlated, bandFraction: 0.3 }
