packages:
  - packages/*
  - packages/algorithms/*/*
  - apps/*
  - tooling/*

# Optional peers such as @tensorflow/tfjs-node download binaries when installed.
autoInstallPeers: false

# Their install scripts only print advice, or check a binary that their packages already hold.
ignoredBuiltDependencies:
  - protobufjs
  - msgpackr-extract
  - esbuild
