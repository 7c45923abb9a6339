# One spell of a summer. The findings run it from nine dates, at two sizes of the farms. See docs/findings.md.
name: Papavasiliou and Oren
system: rts24-ramps
start: 2020-06-01
days: 2
# Days differ far more than the trials of one day do, so the time goes to days.
trials: 16
uncertainty: { repairs: unknown }
# Proving a windy day's gap can take minutes. The days that miss it are counted.
solver: { maxNodes: 200 }
policies:
  rule35: rule35
  peak10: { kind: deterministic, reserve: { peakNetLoadFraction: 0.1, fastShare: 0.5 } }
  peak20: peak20
  peak30: { kind: deterministic, reserve: { peakNetLoadFraction: 0.3, fastShare: 0.5 } }
  peak40: { kind: deterministic, reserve: { peakNetLoadFraction: 0.4, fastShare: 0.5 } }
  peak50: { kind: deterministic, reserve: { peakNetLoadFraction: 0.5, fastShare: 0.5 } }
