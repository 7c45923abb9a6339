import loadHighs from 'highs';

const highs = await loadHighs();

/** A model as LP text. Terms are flat lists: factor, name, factor, name and so on. */
export function lpText() {
  const [rows, bounds, binaries, costs] = [[], [], new Set(), []];
  const text = (terms) => {
    const merged = new Map();
    for (let i = 0; i < terms.length; i += 2) merged.set(terms[i + 1], (merged.get(terms[i + 1]) ?? 0) + terms[i]);
    return [...merged].map(([name, by]) => `${by < 0 ? '-' : '+'} ${Math.abs(by).toFixed(10)} ${name}`).join(' ');
  };
  return {
    row: (terms, relation, value) => rows.push(`${text(terms)} ${relation} ${value.toFixed(10)}`),
    within: (name, least, most) => (bounds.push(`${least.toFixed(10)} <= ${name} <= ${most.toFixed(10)}`), name),
    binary: (name) => (binaries.add(name), name),
    pay: (price, name) => costs.push(price, name),
    minimum() {
      const parts = ['Minimize', text(costs), 'Subject To', ...rows, 'Bounds', ...bounds, 'Binary', ...binaries, 'End'];
      const answer = highs.solve(parts.join('\n'), { mip_rel_gap: 0, time_limit: 60 });
      if (answer.Status !== 'Optimal') throw new Error(`the reference model ended as ${answer.Status}`);
      return answer.ObjectiveValue;
    },
  };
}
