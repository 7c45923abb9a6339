# All eight policies on the same weather and outages. See docs/findings.md.
name: A summer of rts24
system: rts24
start: 2020-06-01
days: 92
# At 50% wind, proving a windy day's gap can take over ten minutes. The days that miss it are counted.
solver: { maxNodes: 200 }
policies:
  rule35: { kind: deterministic, reserve: { loadFraction: 0.03, windFraction: 0.05 } }
  stochastic: { kind: stochastic }
  interval: { kind: interval }
  hybrid: { kind: hybrid }
  correlated: { kind: robust-correlated }
  curtailment: { kind: robust-curtailment }
  markov: { kind: markov-interval }
  foresight: { kind: perfect-foresight }
