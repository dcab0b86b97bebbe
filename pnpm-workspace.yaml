packages:
  - packages/*
  - tools/*
  - examples

shellEmulator: true
updateNotifier: false
confirmModulesPurge: false
# No dependency needs its install script: binaries come in platform packages.
ignoredBuiltDependencies:
  - esbuild
  - msgpackr-extract
