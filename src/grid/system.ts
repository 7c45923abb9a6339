/** The power system as plain data. It holds no series, so whoever has it learns nothing of what will come true. */
export interface System {
  readonly baseMva: number;
  readonly buses: readonly Bus[];
  readonly lines: readonly Line[];
  readonly links: readonly Link[];
  readonly units: readonly Unit[];
  readonly wind: readonly WindFarm[];
  readonly renewables: readonly Renewable[];
  readonly hydro: readonly Hydro[];
  readonly storage: readonly Storage[];
  readonly loads: readonly Load[];
  readonly reserves: readonly ReserveProduct[];
}

export interface Bus {
  readonly id: string;
  readonly area?: string;
}

/** `from` and `to`, like every `bus` below, are positions in `System.buses`. */
export interface Link {
  readonly id: string;
  readonly from: number;
  readonly to: number;
  readonly limitMw: number;
}

export interface Line extends Link {
  /** The limit after another line has tripped. */
  readonly emergencyLimitMw: number;
  readonly reactancePu: number;
  readonly tapRatio: number;
  readonly shiftDegrees: number;
  readonly outagesPerYear: number;
  readonly repairHours?: number;
}

export interface CostPoint {
  readonly mw: number;
  readonly costPerHour: number;
}

export interface StartCost {
  readonly hoursOff: number;
  readonly cost: number;
}

export interface Unit {
  readonly id: string;
  readonly bus: number;
  readonly fuel?: string;
  readonly minMw: number;
  readonly maxMw: number;
  /** From `minMw` to `maxMw`. It need not be convex. */
  readonly costCurve: readonly CostPoint[];
  /** Hottest first; costs never fall. The first entry also prices any shorter time offline. */
  readonly startCosts: readonly StartCost[];
  readonly minUpHours: number;
  readonly minDownHours: number;
  /** Between two hours online. Infinity where there is no limit. */
  readonly rampUpMwPerHour: number;
  readonly rampDownMwPerHour: number;
  /** The most output plus reserve in the first hour online. */
  readonly startupMw: number;
  /** The most output in the last hour online. */
  readonly shutdownMw: number;
  /** The most output plus reserve in the last hour online, where that is more than `shutdownMw`. */
  readonly shutdownWithReserveMw?: number;
  readonly fast: boolean;
  /** The least time from a re-plan to a start that it calls for. By default, it follows from `minDownHours`. */
  readonly noticeHours?: number;
  readonly mustRun: boolean;
  readonly forcedOutageRate: number;
  readonly repairHours?: number;
  readonly co2TonnesPerMwh?: number;
  readonly initial?: UnitState;
}

/** A unit at the end of an hour: for how long it has been on or off, and its last output. */
export interface UnitState {
  readonly online: boolean;
  readonly hours: number;
  readonly mw: number;
}

export interface WindFarm {
  readonly id: string;
  readonly bus: number;
  readonly capacityMw: number;
}

export interface Renewable {
  readonly id: string;
  readonly bus: number;
  readonly curtailable: boolean;
}

export interface Load {
  readonly id: string;
  readonly bus: number;
}

export interface Hydro {
  readonly id: string;
  readonly bus: number;
  readonly minMw: number;
  readonly maxMw: number;
  readonly dailyEnergyMwh: number;
}

export interface Storage {
  readonly id: string;
  readonly bus: number;
  readonly powerMw: number;
  readonly energyMwh: number;
  readonly chargeEfficiency: number;
  readonly dischargeEfficiency: number;
  readonly initialMwh: number;
}

export interface ReserveProduct {
  readonly id: string;
  readonly direction: 'up' | 'down';
  readonly responseMinutes: number;
  /** The positions of those that may hold it. */
  readonly units: readonly number[];
  readonly shortageCost: number;
}
