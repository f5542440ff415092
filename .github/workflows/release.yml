name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  version:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
      - name: Refuse a tag that is not Cargo's version
        run: |
          version=$(sed -n 's/^version = "\(.*\)"$/\1/p' Cargo.toml)
          if [[ $GITHUB_REF_NAME != "v$version" ]]; then
            echo "::error::the tag is $GITHUB_REF_NAME, but Cargo.toml has version $version"
            exit 1
          fi

  archives:
    needs: version
    strategy:
      fail-fast: false
      matrix:
        include:
          - target: x86_64-unknown-linux-gnu
            tested-on: ubuntu-latest
          - target: aarch64-unknown-linux-gnu
            tested-on: ubuntu-24.04-arm
            packages: gcc-aarch64-linux-gnu libc6-dev-arm64-cross
          - target: x86_64-pc-windows-gnu
            tested-on: windows-latest
            packages: gcc-mingw-w64-x86-64
          - target: aarch64-apple-darwin
            tested-on: macos-latest
            built-on: macos-latest
    uses: ./.github/workflows/archive.yml
    with:
      target: ${{ matrix.target }}
      tested-on: ${{ matrix.tested-on }}
      built-on: ${{ matrix.built-on || 'ubuntu-latest' }}
      packages: ${{ matrix.packages || '' }}

  # A platform that fails only loses its own archive.
  publish:
    needs: [version, archives]
    if: ${{ !cancelled() && needs.version.result == 'success' }}
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v8
        with:
          merge-multiple: true
      - name: Refuse a release without the main platform
        run: ls zeroin-*-x86_64-unknown-linux-gnu.tar.gz
      - run: sha256sum zeroin-* >SHA256SUMS
      - run: gh release create "$GITHUB_REF_NAME" --verify-tag --generate-notes zeroin-* SHA256SUMS
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
