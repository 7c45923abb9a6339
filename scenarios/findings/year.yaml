# The year on which policies are tuned and compared. The findings set its wind, its operator and the tuned keys. See
# docs/findings.md.
name: A year of rts24
system: rts24
start: 2020-01-01
days: 366
seed: 731
sample: 200
trials: 16
annualWindShare: 0.3
uncertainty: { repairs: unknown }
policies:
  rule: { kind: deterministic, reserve: { peakNetLoadFraction: 0.2, windFraction: 0, fastShare: 0.5 } }
  fixed: { kind: deterministic, reserve: { peakNetLoadFraction: 0.2, fastShare: 0.5 } }
  interval: { kind: interval, coverage: 0.9, reserve: { peakNetLoadFraction: 0, fastShare: 0.5 } }
