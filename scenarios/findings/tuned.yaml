# The settings of year.yaml's policies that `npm run findings -- tuning` picks, by annual wind in percent. `peak` and
# `wind` are the reserve's peakNetLoadFraction and windFraction.
withoutOperator:
  # Here the tuned rule is itself fixed, so `fixed` holds interval's reserve instead, which the tuning did not try.
  10: { rule: { peak: 0.15, wind: 0 }, fixed: { peak: 0.2 }, interval: { coverage: 0.8, peak: 0.2 } }
  30: { rule: { peak: 0.07, wind: 1 }, fixed: { peak: 0.3 }, interval: { coverage: 0.9, peak: 0.15 } }
  50: { rule: { peak: 0.17, wind: 0.75 }, fixed: { peak: 0.5 }, interval: { coverage: 0.9, peak: 0.15 } }
withOperator:
  10: { rule: { peak: 0.12, wind: 0.5 }, fixed: { peak: 0.15 }, interval: { coverage: 0.5, peak: 0.1 } }
  30: { rule: { peak: 0.12, wind: 0.5 }, fixed: { peak: 0.15 }, interval: { coverage: 0.8, peak: 0 } }
  50: { rule: { peak: 0.12, wind: 0.5 }, fixed: { peak: 0.15 }, interval: { coverage: 0.8, peak: 0.1 } }
