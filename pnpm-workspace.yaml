packages:
  - packages/*
  - examples
  - bench

# esbuild ships its binary in a package of its own, so its install script has nothing to do.
ignoredBuiltDependencies:
  - esbuild
