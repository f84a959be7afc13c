// Gives the dashboard its types, from the OpenAPI document of the built API. Only the checks read them.
const { writeFileSync } = require('node:fs');
const { join } = require('node:path');

const ROOT = join(__dirname, '..');

async function main() {
  const { default: typesOf, astToString } = await import('openapi-typescript');
  const { describeApi } = require(join(ROOT, 'dist', 'apps', 'api', 'src'));
  const document = JSON.stringify(await describeApi());
  writeFileSync(
    join(ROOT, 'apps', 'dashboard', 'src', 'api', 'schema.generated.ts'),
    astToString(await typesOf(document, { defaultNonNullable: false, emptyObjectsUnknown: true })),
  );
}

void main();
