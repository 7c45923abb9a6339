import type { Penalties } from '../formulation/balance.js';
import type { SystemSeries } from '../grid/series.js';
import type { System } from '../grid/system.js';
import type { PolicySpec } from '../policies/catalogue.js';
import type { SearchSettings } from '../solver/search.js';
import type { Outage } from '../uncertainty/outages.js';

/** A scenario with its files read, its defaults filled in and its checks passed. */
export interface Scenario {
  readonly name: string;
  /** The clock hour at which results begin. Always a midnight. */
  readonly startHour: number;
  readonly days: number;
  readonly warmupDays: number;
  /** The first clock hour that some series lacks. Horizons stop here. */
  readonly dataEndHour: number;
  readonly seed: number;
  readonly replications: number;
  readonly system: System;
  readonly series: SystemSeries;
  readonly windShare: number | undefined;
  readonly uncertainty: { readonly wind: 'replay' | 'sampled'; readonly outages: 'sampled' | 'none' };
  readonly events: readonly Outage[];
  readonly market: Penalties & { readonly horizonHours: number; readonly lookAheadHours: number };
  readonly solver: SearchSettings;
  readonly policies: ReadonlyMap<string, PolicySpec>;
  /** What was left out, assumed or looks mistaken. */
  readonly warnings: readonly string[];
}
