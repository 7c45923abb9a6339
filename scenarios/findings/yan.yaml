# Pairing remote farms with units, at the weights of the paper's Example 2 and at those of its eq. 37. All four farms are
# remote. Each replication is one day on its own. See docs/findings.md.
name: Yan and others on rts24-ramps
system: rts24-ramps
start: 2020-06-01
days: 1
seed: 731
replications: 10
trials: 48
uncertainty: { outages: none }
market: { horizonHours: 24 }
solver: { gap: 0.003, maxNodes: 200 }
policies:
  unpaired: { kind: markov-interval, pairs: none, weights: &printed { low: 0.05, expected: 0.9, high: 0.05 } }
  paired: { kind: markov-interval, weights: *printed }
  fitted: { kind: markov-interval }
