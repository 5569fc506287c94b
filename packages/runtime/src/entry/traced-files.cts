// Never run. Tools that pick the files to deploy, as Next.js does, follow these lines. They cannot follow the
// `createRequire` through which the runtime loads the same packages.
require("comlink");
require("piscina");
