# Stochastic commitment against the best reserve rule, with wind, unit and line outages. See docs/findings.md.
name: Papavasiliou and Oren on rts24
system: rts24
start: 2020-06-01
days: 92
policies:
  peak10: { kind: deterministic, reserve: { peakNetLoadFraction: 0.1, fastShare: 0.5 } }
  peak20: { kind: deterministic, reserve: { peakNetLoadFraction: 0.2, fastShare: 0.5 } }
  peak30: { kind: deterministic, reserve: { peakNetLoadFraction: 0.3, fastShare: 0.5 } }
  rule35Fast: { kind: deterministic, reserve: { loadFraction: 0.06, windFraction: 0.1, fastShare: 0.5 } }
  importance: { kind: stochastic, selection: importance }
  contingency: { kind: stochastic, selection: contingency }
