# The wind, sun and load that RTS-GMLC recorded in 2020, without an operator. See docs/findings.md.
name: The recorded year of RTS-GMLC
system:
  from: # --case gives this: a copy of RTS-GMLC.
start: 2020-01-01
days: 366
seed: 731
sample: 200
trials: 8
uncertainty: { repairs: unknown }
policies:
  # These two are as `npm run findings -- recorded-tuning` picks them.
  rule: { kind: deterministic, reserve: { peakNetLoadFraction: 0.16, windFraction: 0.25, fastShare: 0.5 } }
  interval: { kind: interval, coverage: 0.5 }
  # The preset that did best on rts24.
  largestUnitBand: largestUnitBand
  rule35: rule35
