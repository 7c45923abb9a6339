# The wind and load that RTS-GMLC recorded in its windiest month. See docs/findings.md.
name: January on RTS-GMLC
system:
  from: # --case gives this: a copy of RTS-GMLC.
start: 2020-01-02
days: 28
trials: 8
solver: { maxNodes: 200 }
policies: [rule35, peak20, interval, correlated]
