/** The ways of saying how much wind there is to be. Each gives one factor on all farms. */
export const WIND_KEYS = ['windShare', 'annualWindShare', 'windMw'] as const;
export type WindKey = (typeof WIND_KEYS)[number];

/** At most one is not null. With none, the farms are as the system has them. */
export type WindLevel = Readonly<Record<WindKey, number | null>>;

export const OWN_WIND: WindLevel = { windShare: null, annualWindShare: null, windMw: null };

export function windLevelOf(given: Partial<WindLevel>): WindLevel {
  const { windShare = null, annualWindShare = null, windMw = null } = given;
  return { windShare, annualWindShare, windMw };
}

export function statedWind(level: WindLevel): { key: WindKey; value: number } | undefined {
  const key = WIND_KEYS.find((own) => level[own] !== null);
  return key && { key, value: level[key] ?? 0 };
}
