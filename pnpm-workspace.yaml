packages:
  - packages/*

ignoredBuiltDependencies:
  - esbuild
