# After Example 2 of Yan and others: ten farms at buses 1 to 10, with 5% of the energy.
#   windlass compare ieee30 --case pglib_opf_case30_ieee.m
# The paper's units are not published with it, so these are the case's, and the weather is synthetic.
name: IEEE 30-bus system with ten wind farms
start: 2020-06-01
days: 7
windShare: 0.05
system:
  from: # --case gives this.
  loadProfile: rts
  wind:
    - { id: wind-1, bus: 1, capacityMw: 3 }
    - { id: wind-2, bus: 2, capacityMw: 3 }
    - { id: wind-3, bus: 3, capacityMw: 3 }
    - { id: wind-4, bus: 4, capacityMw: 3 }
    - { id: wind-5, bus: 5, capacityMw: 3 }
    - { id: wind-6, bus: 6, capacityMw: 3 }
    - { id: wind-7, bus: 7, capacityMw: 3 }
    - { id: wind-8, bus: 8, capacityMw: 3 }
    - { id: wind-9, bus: 9, capacityMw: 3 }
    - { id: wind-10, bus: 10, capacityMw: 3 }
uncertainty: { outages: none }
market: { horizonHours: 24 }
policies:
  unpaired: { kind: markov-interval, pairs: none }
  paired: { kind: markov-interval, pairs: auto }
