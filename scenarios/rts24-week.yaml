# An unbroken week shows the product. Telling policies apart takes a sample, as in rts24-year.
name: A week of rts24
system: rts24
start: 2020-06-01
days: 7
policies:
  rule35: { kind: deterministic, reserve: { loadFraction: 0.03, windFraction: 0.05 } }
  stochastic: { kind: stochastic, scenarios: 6 }
  interval: { kind: interval }
  foresight: { kind: perfect-foresight }
