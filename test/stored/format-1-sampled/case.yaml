start: 2020-01-01
days: 1
system:
  units:
    - { id: coal, maxMw: 100, marginalCost: 20, forcedOutageRate: 0.001, repairHours: 10 }
  loads:
    - { id: town, forecastMw: 100 }
policies:
  plain: { kind: deterministic }
