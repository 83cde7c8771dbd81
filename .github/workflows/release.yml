# Builds the wheels and the binaries, and keeps them as artifacts. It publishes nothing.
name: release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { runner: ubuntu-24.04, target: x86_64-unknown-linux-gnu }
          - { runner: ubuntu-24.04-arm, target: aarch64-unknown-linux-gnu }
          - { runner: macos-26-intel, target: x86_64-apple-darwin }
          - { runner: macos-26, target: aarch64-apple-darwin }
          - { runner: windows-2025, target: x86_64-pc-windows-msvc }
    runs-on: ${{ matrix.runner }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      # A binary that is linked on the runner itself would need its glibc, 2.39.
      - name: Build the binary on an older Linux
        if: runner.os == 'Linux'
        run: |
          docker run --rm --volume "$PWD:/qap" --workdir /qap rust:bookworm \
            cargo build --locked --release --package qap-cli --target-dir binary
      - name: Build the binary
        if: runner.os != 'Linux'
        run: |
          rustup update stable
          cargo build --locked --release --package qap-cli --target-dir binary
      - name: Test and pack the binary
        run: |
          test "$(binary/release/qap solve tai12a --format cost)" = 224416
          tar -czf qap-${{ matrix.target }}.tar.gz LICENSE-APACHE LICENSE-MIT \
            -C binary/release qap${{ runner.os == 'Windows' && '.exe' || '' }}
      - name: Build the wheel
        uses: PyO3/maturin-action@v1
        with:
          target: ${{ matrix.target }}
          manylinux: "2_28"
          args: --locked --release --manifest-path crates/qap-python/Cargo.toml --out dist
      - name: Test the wheel
        run: |
          python -m pip install dist/*.whl --requirement crates/qap-python/requirements-dev.txt
          python -m pytest crates/qap-python/tests
      - uses: actions/upload-artifact@v7
        with:
          name: ${{ matrix.target }}
          path: |
            dist/*.whl
            qap-*.tar.gz

  sources:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
      - name: Build the source distribution
        run: |
          rustup update stable
          pipx install maturin
          cargo xtask sdist --out dist
      - uses: actions/upload-artifact@v7
        with:
          name: sources
          path: dist/*.tar.gz
