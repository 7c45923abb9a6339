# The hybrid against stochastic commitment, under the paper's rules. Each replication is one day on its own, with errors
# in wind and load and no outages. See docs/findings.md.
name: Dvorkin and others on rts24-ramps
system:
  from: rts24-ramps
  units: [{ id: 'oil100-*', fast: false }] # In the paper, only the smallest units can start in real time.
start: 2020-06-01
days: 1
seed: 731
replications: 24
trials: 48
uncertainty: { outages: none, load: sampled, windModel: { kind: skew-laplace } }
# The paper prices spilled wind at what its owner loses, which is about the price of energy.
market: { horizonHours: 24, curtailmentCost: 20 }
solver: { gap: 0.005, maxNodes: 200 }
policies:
  stochastic: { kind: stochastic, fastUnits: shared }
  hybrid: { kind: hybrid, fastUnits: shared }
