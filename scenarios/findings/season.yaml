# One spell of a summer. The findings tune the policies on it, and run it from other dates. See docs/findings.md.
name: A summer of rts24-ramps
system: rts24-ramps
start: 2020-07-15
days: 2
seed: 2
# Days differ far more than the trials of one day do, so the time goes to days.
trials: 16
uncertainty: { repairs: unknown }
# Proving a windy day's gap can take minutes. The days that miss it are counted.
solver: { maxNodes: 200 }
# Each method's preset, with the keys that are tuned. With `largestUnit: false` it holds no reserve.
policies:
  rule: { kind: deterministic, reserve: { peakNetLoadFraction: 0.2, fastShare: 0.5 } }
  stochastic: { kind: stochastic, reserve: &none { largestUnit: false, fastShare: 0.5 } }
  interval: { kind: interval, coverage: 0.9, reserve: *none }
  hybrid: { kind: hybrid, switchHour: 15, reserve: *none }
  correlated: { kind: robust-correlated, coverage: 0.9, reserve: *none }
  curtailment: { kind: robust-curtailment, coverage: 0.9, reserve: *none }
  markov: { kind: markov-interval, reserve: *none }
