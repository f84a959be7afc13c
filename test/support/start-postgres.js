const { mkdtempSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');

module.exports = async () => {
  const { EmbeddedPostgres } = require('../../dist/libs/store/src/embedded/embedded-postgres');
  const directory = mkdtempSync(join(tmpdir(), 'shiftloop-test-'));
  const server = await EmbeddedPostgres.start(directory);
  globalThis.testPostgres = { server, directory };
  process.env.TEST_POSTGRES_URL = server.url;
};
