# Tests one platform, and builds its archive if the tests pass. release.yml calls this for each platform.
name: Archive

on:
  workflow_call:
    inputs:
      target: { type: string, required: true }
      tested-on: { type: string, required: true }
      built-on: { type: string, required: true }
      packages: { type: string, default: "" }

permissions:
  contents: read

jobs:
  test:
    runs-on: ${{ inputs.tested-on }}
    steps:
      - uses: actions/checkout@v6
      - run: rustup update stable
      - run: cargo test --locked

  build:
    needs: test
    runs-on: ${{ inputs.built-on }}
    env:
      TARGET: ${{ inputs.target }}
      PACKAGES: ${{ inputs.packages }}
    steps:
      - uses: actions/checkout@v6
      - run: rustup update stable
      - run: rustup target add "$TARGET"
      - run: rustup component add llvm-tools
      - if: inputs.packages != ''
        run: sudo apt-get update && xargs sudo apt-get install -y <<<"$PACKAGES"
      - run: scripts/release.sh archives "$TARGET"
      - uses: actions/upload-artifact@v7
        with:
          name: ${{ inputs.target }}
          path: archives/zeroin-*
