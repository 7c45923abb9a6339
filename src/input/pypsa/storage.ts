import { MOST_MW } from '../system/fields.js';
import type { InlineEntry } from '../system/schema.js';
import type { Component } from './network.js';

export function addStorageUnit(unit: Component): void {
  const ratedMw = unit.size('p_nom');
  const energyMwh = ratedMw * unit.number('max_hours', 1);
  const chargeEfficiency = unit.steady('efficiency_store', 1);
  unit.add('storage', {
    ...common(unit, 0, energyMwh, 'state_of_charge_initial', 'cyclic_state_of_charge'),
    powerMw: ratedMw * unit.steady('p_max_pu', 1),
    chargeMw: chargeEfficiency > 0 ? 0 - ratedMw * unit.steady('p_min_pu', -1) : 0,
    chargeEfficiency: chargeEfficiency || 1,
    dischargeEfficiency: unit.steady('efficiency_dispatch', 1),
    inflowMw: unit.series('inflow', 0) || undefined,
    dischargeCost: unit.steady('marginal_cost', 0) || undefined,
  });
}

/** A store has no limit on its power, so it can fill or empty within an hour. */
export function addStore(store: Component, takenIds: readonly string[]): void {
  const ratedMwh = Math.min(MOST_MW, store.size('e_nom'));
  const [minMwh, energyMwh] = [ratedMwh * store.steady('e_min_pu', 0), ratedMwh * store.steady('e_max_pu', 1)];
  const id = takenIds.includes(store.id) ? `store ${store.id}` : store.id;
  store.add('storage', { ...common(store, minMwh, energyMwh, 'e_initial', 'e_cyclic'), id, powerMw: energyMwh });
}

function common(
  store: Component,
  minMwh: number,
  energyMwh: number,
  initial: string,
  cyclic: string,
): Omit<InlineEntry<'storage'>, 'powerMw'> {
  const isCyclic = store.number(cyclic, 0) !== 0;
  if (isCyclic)
    store.warn('are cyclic, so they begin half full and end each plan no lower. PyPSA would choose that level');
  const initialMwh = isCyclic ? (minMwh + energyMwh) / 2 : Math.max(minMwh, store.number(initial, 0));
  return {
    id: store.id,
    bus: store.row.text('bus'),
    energyMwh,
    minMwh: minMwh || undefined,
    initialMwh,
    finalMwh: isCyclic ? initialMwh : minMwh,
    lossPerHour: store.steady('standing_loss', 0) || undefined,
  };
}
