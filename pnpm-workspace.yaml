packages:
  - packages/*
  - benchmarks
  - test

ignoredBuiltDependencies:
  - esbuild
  - protobufjs
