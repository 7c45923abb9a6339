# Strategic curtailment against traditional robust commitment, with the paper's errors, band and budget. Each
# replication is one day on its own, so both plan from the same state. See docs/findings.md.
name: Wang and others on rts24-ramps
system: rts24-ramps
start: 2020-06-01
days: 1
seed: 731
replications: 6
trials: 16
uncertainty: { outages: none, windModel: { kind: proportional, forecastError: 0.15 } }
market: { horizonHours: 24 }
solver: { gap: 0.005, maxNodes: 200, dayLimitSeconds: 90 }
policies:
  traditional: { kind: robust-curtailment, coverage: 0.99, timeBudget: 8, strategic: false }
  strategic: { kind: robust-curtailment, coverage: 0.99, timeBudget: 8 }
