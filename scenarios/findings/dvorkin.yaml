# The hybrid against stochastic commitment. As in the paper, each replication is one day on its own, with errors in
# wind and load and no outages. See docs/findings.md.
name: Dvorkin and others on rts24
system: rts24
start: 2020-06-01
days: 1
replications: 60
uncertainty: { outages: none, load: sampled, windModel: { kind: skew-laplace } }
market: { horizonHours: 24 }
solver: { gap: 0.005 }
policies:
  stochastic: { kind: stochastic }
  hybrid: { kind: hybrid, switchHour: 16 }
