import { isKeyed } from '../faults/validate.js';

type FileSeries = { readonly file: string } & Record<string, unknown>;

/** The system, not yet checked, with every series that names a file passed through `change`. */
export function withSeriesFiles<Value>(system: Value, change: (series: FileSeries) => FileSeries): Value {
  const visit = (value: unknown, depth: number): unknown => {
    if (depth > 3) return value;
    if (Array.isArray(value)) return depth === 1 ? value.map((entry) => visit(entry, depth + 1)) : value;
    if (!isKeyed(value)) return value;
    if (typeof value.file === 'string' && value.file && depth > 0) return change(value as FileSeries);
    return Object.fromEntries(Object.entries(value).map(([key, entry]) => [key, visit(entry, depth + 1)]));
  };
  return visit(system, 0) as Value;
}
