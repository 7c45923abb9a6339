# The paper's deep integration: stochastic commitment against its rules, and what its simple case leaves out. See
# docs/findings.md.
name: Papavasiliou and Oren on a year of rts24
system: rts24
start: 2020-01-01
days: 366
seed: 731
sample: 100
trials: 16
annualWindShare: 0.14
uncertainty: { repairs: unknown }
policies:
  importance: importance
  peak10: { kind: deterministic, reserve: { peakNetLoadFraction: 0.1, fastShare: 0.5 } }
  peak20: peak20
  peak30: { kind: deterministic, reserve: { peakNetLoadFraction: 0.3, fastShare: 0.5 } }
cases:
  simple: { system: { lines: [{ id: '*', limitMw: null }] }, uncertainty: { outages: none } }
