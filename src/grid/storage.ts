import type { Storage } from './system.js';

/** What its output adds to a store's energy in an hour. `netMw` is negative while it charges. */
export function gainMw({ chargeEfficiency, dischargeEfficiency }: Storage, netMw: number): number {
  return netMw > 0 ? -netMw / dischargeEfficiency : -netMw * chargeEfficiency;
}

/** The share of its energy that a store still has after so many hours. */
export function keptShare({ lossPerHour }: Storage, hours: number): number {
  return lossPerHour === 0 ? 1 : (1 - lossPerHour) ** hours;
}

/** What a store would hold if it had no top. The excess is inflow that is spilled. */
export function filledMwh(store: Storage, storedMwh: number, netMw: number, hours: number): number {
  return storedMwh * keptShare(store, hours) + hours * (gainMw(store, netMw) + store.inflowMw);
}

export function storedAfter(store: Storage, storedMwh: number, netMw: number, hours: number): number {
  return Math.min(store.energyMwh, Math.max(0, filledMwh(store, storedMwh, netMw, hours)));
}
