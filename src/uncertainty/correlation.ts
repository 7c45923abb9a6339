/** Of `one[t]` and `other[t + shift]`, over the pairs without a NaN. Zero where either does not vary. */
export function correlation(one: readonly number[], other: readonly number[], shift = 0): number {
  let [count, sumOne, sumOther, squaresOne, squaresOther, products] = [0, 0, 0, 0, 0, 0];
  for (let index = Math.max(0, -shift); index < Math.min(one.length, other.length - shift); index++) {
    const x = one[index];
    const y = other[index + shift];
    if (Number.isNaN(x + y)) continue;
    count += 1;
    sumOne += x;
    sumOther += y;
    squaresOne += x * x;
    squaresOther += y * y;
    products += x * y;
  }
  const spread = Math.sqrt((count * squaresOne - sumOne ** 2) * (count * squaresOther - sumOther ** 2));
  return spread > 1e-12 * count ** 2 ? Math.max(-1, Math.min(1, (count * products - sumOne * sumOther) / spread)) : 0;
}
