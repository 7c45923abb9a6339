# A wind-integration study: windlass sweep wind-study. Copy it, and put your own system in. docs/guides/stress-test-wind.md is its guide.
name: A year of rts24 with more and more wind
system: rts24
start: 2020-01-01
days: 366
sample: 32
trials: 6
sweep: { annualWindShare: [0.1, 0.3, 0.5], withoutWind: true }
uncertainty: { repairs: unknown }
market: { intraday: true }
policies: [rule35, interval]
