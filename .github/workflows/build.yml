name: Test and build

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  linux:
    runs-on: ubuntu-latest
    container: debian:12
    timeout-minutes: 60
    steps:
      # Without git, the next step fetches no repository, and .ci/run installs from one.
      - run: apt-get update && apt-get install -y --no-install-recommends ca-certificates git
      - uses: actions/checkout@v5
      - run: git config --global --add safe.directory '*'
      - run: bash .ci/run
      - uses: actions/upload-artifact@v7
        with:
          name: linux
          path: dist/*
          if-no-files-found: error

  others:
    strategy:
      fail-fast: false
      matrix:
        include:
          - os: windows-latest
            program: dist/ekeys/ekeys.exe
            package: dist/*.exe
            wheels: win_amd64
          - os: macos-latest
            program: dist/E-Keys.app/Contents/MacOS/ekeys
            package: dist/*.dmg
            wheels: macosx_11_0_arm64
          - os: macos-15-intel
            program: dist/E-Keys.app/Contents/MacOS/ekeys
            package: dist/*.dmg
            wheels: macosx_11_0_x86_64
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    defaults:
      run:
        shell: bash
    steps:
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      # Left to itself, pip would take wheels that need the runner's own macOS.
      - run: python -m pip download --only-binary ":all:" --platform ${{ matrix.wheels }} -d build/wheels ".[bundle]"
      - run: python -m pip install --no-deps build/wheels/*.whl
      - run: python packaging/build.py
      - run: python packaging/try_out.py ${{ matrix.program }} --sound
      - uses: actions/upload-artifact@v7
        with:
          name: ${{ matrix.os }}
          path: ${{ matrix.package }}
          if-no-files-found: error
      # Last, so that no tool of the tests can end up in the package.
      - run: python -m pip install -e ".[dev]" && python -m pytest -n auto
