# Every method on one year, without an operator. See docs/findings.md.
name: The methods on a year of rts24
system: rts24
start: 2020-01-01
days: 366
seed: 731
sample: 200
trials: 16
annualWindShare: 0.3
uncertainty: { repairs: unknown }
policies:
  # These two are as tuned.yaml has them. Bands foresee no outage, so the next four hold the same reserve.
  rule: { kind: deterministic, reserve: { peakNetLoadFraction: 0.07, windFraction: 1, fastShare: 0.5 } }
  interval: { kind: interval, coverage: 0.9, reserve: &outages { peakNetLoadFraction: 0.15, fastShare: 0.5 } }
  correlatedReserve: { kind: robust-correlated, reserve: *outages }
  curtailmentReserve: { kind: robust-curtailment, reserve: *outages }
  markovReserve: { kind: markov-interval, reserve: *outages }
  quantileReserve: { kind: deterministic, reserve: { quantile: 0.95, peakNetLoadFraction: 0.15, fastShare: 0.5 } }
  # The rest are presets: the last four are the candidates of bestOf.
  stochastic: stochastic
  bestOf: bestOf
  largestUnitBand: largestUnitBand
  hybrid: hybrid
  correlated: correlated
  peak20: peak20
