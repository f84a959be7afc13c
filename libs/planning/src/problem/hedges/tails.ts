/** For z from 0 on, within 1e-5: formula 26.2.16 of Abramowitz and Stegun, "Handbook of Mathematical Functions". */
export function normalTail(z: number): number {
  const t = 1 / (1 + 0.33267 * z);
  const density = Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI);
  return density * t * (0.4361836 + t * (-0.1201676 + t * 0.937298));
}

/** The chance that a gamma variable exceeds a limit, by the cube root of Wilson and Hilferty. */
export function gammaTail(
  { mean, variance }: { mean: number; variance: number },
  limit: number,
): number {
  if (mean <= 0) return 0;
  const spread = variance / (9 * mean ** 2);
  const z = (Math.cbrt(Math.max(0, limit) / mean) - 1 + spread) / Math.sqrt(spread);
  return z >= 0 ? normalTail(z) : 1 - normalTail(-z);
}
