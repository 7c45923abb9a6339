start: 2020-01-01
days: 28
sample: 4
trials: 2
windMw: 30
market: { horizonHours: 24 }
system:
  units:
    - { id: coal, maxMw: 100, marginalCost: 20, forcedOutageRate: 0.1, repairHours: 50 }
  wind:
    - { id: farm, capacityMw: 20 }
  loads:
    - { id: town, forecastMw: 80 }
policies:
  plain: { kind: deterministic }
