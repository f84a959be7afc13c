const { rmSync } = require('node:fs');

module.exports = async () => {
  await globalThis.testPostgres.server.stop();
  rmSync(globalThis.testPostgres.directory, { recursive: true, force: true });
};
