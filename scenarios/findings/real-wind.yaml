# All eight policies on the wind and load that RTS-GMLC recorded. See docs/findings.md.
name: Two weeks of RTS-GMLC
system:
  from: # --case gives this: a copy of RTS-GMLC.
start: 2020-07-06
days: 14
policies:
  rule35: { kind: deterministic, reserve: { loadFraction: 0.03, windFraction: 0.05 } }
  stochastic: { kind: stochastic }
  interval: { kind: interval }
  hybrid: { kind: hybrid }
  correlated: { kind: robust-correlated }
  curtailment: { kind: robust-curtailment }
  markov: { kind: markov-interval }
  foresight: { kind: perfect-foresight }
