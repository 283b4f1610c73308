packages:
  - packages/*
  - examples
  - bench

# esbuild ships its binary in a package of its own, so its install script has nothing to do.
ignoredBuiltDependencies:
  - esbuild

# The root cannot depend on the packages: npm, which reads it to install from git, rejects workspace ranges.
publicHoistPattern:
  - "@fe/*"

confirmModulesPurge: false
