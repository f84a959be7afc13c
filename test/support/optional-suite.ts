/** `describe`, unless something is missing. Then it says so plainly, and in CI it fails if `required`. */
export function describeUnless(
  missing: string | undefined,
  name: string,
  suite: () => void,
  required = true,
) {
  if (missing === undefined) return describe(name, suite);
  if (process.env.CI && required) {
    return it(`${name} can run`, () => {
      throw new Error(`The suite "${name}" must not be skipped in CI: ${missing}`);
    });
  }
  process.stderr.write(`\nSKIPPED the suite "${name}": ${missing}\n\n`);
  describe.skip(name, suite);
}
