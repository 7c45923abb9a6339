# Pairing on the system of the paper's Example 3, with the weights of its middle level. It has six farms beside units
# and four remote ones, but gives neither their buses nor their sizes, so both are assumed. See docs/findings.md.
name: Yan and others on 118 buses
system:
  from: # --case gives this: pglib_opf_case118_ieee.m.
  loadProfile: rts
  wind:
    - { id: local-10, bus: 10, capacityMw: 140 }
    - { id: local-25, bus: 25, capacityMw: 140 }
    - { id: local-49, bus: 49, capacityMw: 140 }
    - { id: local-61, bus: 61, capacityMw: 140 }
    - { id: local-80, bus: 80, capacityMw: 140 }
    - { id: local-100, bus: 100, capacityMw: 140 }
    - { id: remote-17, bus: 17, capacityMw: 140 }
    - { id: remote-36, bus: 36, capacityMw: 140 }
    - { id: remote-77, bus: 77, capacityMw: 140 }
    - { id: remote-95, bus: 95, capacityMw: 140 }
start: 2020-06-01
days: 1
seed: 731
replications: 16
trials: 48
uncertainty: { outages: none }
market: { horizonHours: 24 }
solver: { gap: 0.003, maxNodes: 200, dayLimitSeconds: 180 }
policies:
  unpaired: { kind: markov-interval, pairs: none, weights: &printed { low: 0.05, expected: 0.8, high: 0.15 } }
  paired: { kind: markov-interval, weights: *printed }
