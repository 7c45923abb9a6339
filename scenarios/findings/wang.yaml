# Strategic curtailment against traditional robust commitment, with the paper's errors, band and budget. Each
# replication is one day on its own, so both plan from the same state. See docs/findings.md.
name: Wang and others on rts24
system: rts24
start: 2020-06-01
days: 1
replications: 20
uncertainty: { outages: none, windModel: { kind: proportional, forecastError: 0.15 } }
market: { horizonHours: 24 }
solver: { gap: 0.003 }
policies:
  traditional: { kind: robust-curtailment, coverage: 0.99, timeBudget: 8, strategic: false }
  strategic: { kind: robust-curtailment, coverage: 0.99, timeBudget: 8 }
