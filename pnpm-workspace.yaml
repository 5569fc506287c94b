packages:
  - packages/*

ignoredBuiltDependencies:
  - esbuild
  - protobufjs
