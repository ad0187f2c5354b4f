name: CI

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        # The oldest Ubuntu that is offered, since the library needs the C library that it was built on or a newer one.
        os: [ubuntu-22.04, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 90
    steps:
      - name: Keep line ends as they are committed
        run: git config --global core.autocrlf false
      - uses: actions/checkout@v4
      - name: Install Rust
        run: rustup toolchain install stable --profile minimal --component clippy,rustfmt
      - uses: Swatinem/rust-cache@v2
      - name: Keep Godot between runs
        uses: actions/cache@v4
        with:
          path: |
            ~/.cache/godot-official
            ~/Library/Caches/godot-official
            ~/AppData/Local/godot-official
          key: godot-${{ runner.os }}-${{ hashFiles('rust/xtask/src/godot/official.rs') }}
      # It makes the release archives too, in order to test them.
      - run: cargo xtask test
      - uses: actions/upload-artifact@v4
        with:
          name: dist-${{ runner.os }}
          path: target/dist/

  addon:
    name: One addon for all platforms
    needs: test
    runs-on: ubuntu-latest
    steps:
      - uses: actions/download-artifact@v4
        with:
          pattern: dist-*
      - name: Merge the three libraries
        run: |
          for zip in dist-*/gdlisp-addon-*.zip; do unzip -qo "$zip"; done
          zip -qrX "$(basename "$zip")" addons
      - uses: actions/upload-artifact@v4
        with:
          name: addon
          path: gdlisp-addon-*.zip
