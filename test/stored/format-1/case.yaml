start: 2020-01-01
days: 1
system:
  units:
    - { id: base, minMw: 10, maxMw: 150, marginalCost: 20, startCost: 300, initial: { online: false } }
  loads:
    - { id: town, forecastMw: 100 }
policies:
  plain: { kind: deterministic }
