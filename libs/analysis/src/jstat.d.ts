declare module 'jstat' {
  export const jStat: {
    normal: { inv(chance: number, mean: number, deviation: number): number };
    studentt: { inv(chance: number, degrees: number): number };
  };
}
