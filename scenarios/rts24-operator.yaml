# What `npm start` runs. Short replications give the narrowest honest interval in a minute; a study takes months.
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
