# After Wang and others: the 118-bus system with three wind farms.
#   windlass compare ieee118 --case pglib_opf_case118_ieee.m
# The paper gives neither their buses nor their sizes, so both are assumed, and the weather is synthetic.
name: IEEE 118-bus system with three wind farms
start: 2020-06-01
days: 7
system:
  from: # --case gives this.
  loadProfile: rts
  wind:
    - { id: wind-36, bus: 36, capacityMw: 400 }
    - { id: wind-69, bus: 69, capacityMw: 400 }
    - { id: wind-77, bus: 77, capacityMw: 400 }
uncertainty: { outages: none }
market: { horizonHours: 24 }
policies:
  rule35: { kind: deterministic, reserve: { loadFraction: 0.03, windFraction: 0.05 } }
  interval: { kind: interval }
  strategic: { kind: robust-curtailment }
