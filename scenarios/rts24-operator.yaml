# Short unbroken runs with an operator. rts24-year answers for a whole year.
name: Two June days of rts24
system: rts24
start: 2020-06-01
days: 2
replications: 6
uncertainty: { repairs: unknown }
market: { intraday: true }
policies:
  rule35: { kind: deterministic, reserve: { loadFraction: 0.03, windFraction: 0.05 } }
  stochastic: { kind: stochastic, scenarios: 6 }
  interval: { kind: interval }
