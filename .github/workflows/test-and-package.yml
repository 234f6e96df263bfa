name: Test and package

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  system:
    strategy:
      fail-fast: false
      matrix:
        include:
          # The oldest Linux on offer, so that the packages run on the most.
          - { runner: ubuntu-22.04, system: linux, test: scripts/test }
          - { runner: windows-latest, system: windows, test: cargo test --locked }
          - { runner: macos-latest, system: macos, test: cargo test --locked }
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
      - run: rustup update stable
      - run: npm install --global esbuild
      - run: ${{ matrix.test }}
      - run: scripts/package ${{ matrix.system }}
      - uses: actions/upload-artifact@v4
        with:
          name: bakebox-${{ matrix.system }}
          path: target/packages/*
