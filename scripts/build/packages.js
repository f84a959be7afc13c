/**
 * Packages that take many times more disk than their code. The build bundles them into dist/vendor,
 * so they are devDependencies, and can be imported only by their plain name.
 */
const BUNDLED = ['@nestjs/swagger', 'class-validator', 'echarts', 'typeorm'];

const IN_DASHBOARD = ['echarts', 'eventsource', 'luxon', 'openapi-fetch', 'preact', 'yaml'];

/** All that the build needs, and all that an install from git fetches for it. */
const FOR_BUILD = ['esbuild', 'typescript', ...BUNDLED, ...IN_DASHBOARD];

module.exports = { BUNDLED, FOR_BUILD };
