/** Those that the days of format 1 lack. */
export const LATER_ACCOUNT_NAMES = [
  'replans',
  'intradayStarts',
  'shedBesideIdleMwh',
  'repairedUnitHours',
  'tradeCost',
  'importMwh',
  'exportMwh',
  'demandResponseCost',
  'demandResponseMwh',
  'fuelExcessMmbtu',
  'standInSchedules',
] as const;

/** What accumulates, hour by hour, into days and runs. Money is in $. */
export const ACCOUNT_NAMES = [
  'totalCost',
  'productionCost',
  'startCost',
  'shedCost',
  'penaltyCost',
  'loadMwh',
  'shedMwh',
  'overGenerationMwh',
  'windAvailableMwh',
  'windCurtailedMwh',
  'renewableCurtailedMwh',
  'reserveShortfallMwh',
  'importExcessMwh',
  'productShortfallMwh',
  'storageShortfallMwh',
  'lineOverloadMwh',
  'lossOfLoadHours',
  'starts',
  'committedCapacityMwh',
  'plannedCost',
  'co2Tonnes',
  'carbonCost',
  'loadPayment',
  'supplierPayment',
  'reservePayment',
  'uplift',
  'congestionRent',
  ...LATER_ACCOUNT_NAMES,
] as const;

export type Accounts = Readonly<Record<(typeof ACCOUNT_NAMES)[number], number>>;

export function sumAccounts(parts: readonly Accounts[]): Accounts {
  const entries = ACCOUNT_NAMES.map((name) => [name, parts.reduce((sum, part) => sum + part[name], 0)]);
  return Object.fromEntries(entries) as Accounts;
}
