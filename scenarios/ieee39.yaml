# After Wang and others: 500 MW of wind at bus 29, with an error of 15% of the forecast and a 99% band.
#   windlass compare ieee39 --case pglib_opf_case39_epri.m
# The paper takes its units and its load curve from elsewhere, so these are the case's and the RTS's.
name: IEEE 39-bus system with one wind farm
start: 2020-06-01
days: 7
system:
  from: # --case gives this.
  loadProfile: rts
  wind:
    - { id: wind-29, bus: 29, capacityMw: 500 }
uncertainty:
  outages: none
  windModel: { kind: proportional, forecastError: 0.15 }
market: { horizonHours: 24 }
policies:
  traditional: { kind: robust-curtailment, coverage: 0.99, timeBudget: 8, strategic: false }
  strategic: { kind: robust-curtailment, coverage: 0.99, timeBudget: 8 }
