start: 2020-01-01
days: 1
trials: 2
market: { intraday: true }
system:
  units:
    - { id: coal, maxMw: 100, marginalCost: 20 }
  loads:
    - { id: town, forecastMw: 100 }
policies:
  plain: { kind: deterministic }
