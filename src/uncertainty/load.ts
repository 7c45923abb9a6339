import type { System } from '../grid/system.js';
import { commonFactorSite, type Site } from './process.js';
import type { LoadSettings } from './source.js';

/** Normal load error (Dvorkin, section III-E): one site for each area, and the area of each load. */
export function loadSites(
  system: System,
  { persistence, correlation }: LoadSettings,
): { sites: Site[]; siteOf: number[] } {
  const names = system.loads.map(({ bus }) => `area ${system.buses[bus].area ?? ''}`);
  const areas = [...new Set(names)];
  return {
    sites: areas.map((area) => commonFactorSite(area, persistence, correlation)),
    siteOf: names.map((name) => areas.indexOf(name)),
  };
}

/** A load never changes its sign. */
export function loadWithError({ forecastError }: LoadSettings, forecastMw: number, score: number): number {
  return forecastMw * Math.max(0, 1 + forecastError * score);
}
