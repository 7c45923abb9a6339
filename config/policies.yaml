# A preset for each method. A scenario names them, as in `policies: [rule35, stochastic]`, so none may change its meaning.
# docs/reference/policies describes the options.
rule35: { kind: deterministic, reserve: { loadFraction: 0.03, windFraction: 0.05 } }
# Papavasiliou and Oren's form of the rule: as much again, which offline fast units may hold.
rule35Fast: { kind: deterministic, reserve: { loadFraction: 0.06, windFraction: 0.1, fastShare: 0.5 } }
peak20: { kind: deterministic, reserve: { peakNetLoadFraction: 0.2, fastShare: 0.5 } }
largestUnit: { kind: deterministic, reserve: { largestUnit: true } }
quantile95: { kind: deterministic, reserve: { quantile: 0.95, fastShare: 0.5 } }
stochastic: { kind: stochastic }
importance: { kind: stochastic, selection: importance }
contingency: { kind: stochastic, selection: contingency }
riskAverse: { kind: stochastic, risk: { level: 0.9, weight: 0.5 } }
decomposed: { kind: stochastic, method: lagrangian }
interval: { kind: interval }
netLoadBand: { kind: interval, bandOf: netLoad, coverage: 0.98 }
largestUnitBand: { kind: interval, reserve: { largestUnit: true, fastShare: 0.5 } }
hybrid: { kind: hybrid }
hybridSearch: { kind: hybrid, switchHour: search }
correlated: { kind: robust-correlated }
curtailment: { kind: robust-curtailment }
traditional: { kind: robust-curtailment, strategic: false }
markov: { kind: markov-interval }
surrogate: { kind: markov-interval, method: surrogate }
bestOf: { kind: best-of }
foresight: { kind: perfect-foresight }
