# A tag such as v0.2.0 builds the native executables and the packages, and drafts a release with them.
name: Release

on:
  push:
    tags: ['v*']
  workflow_dispatch:

permissions:
  contents: read

env:
  DOTNET_NOLOGO: 1
  DOTNET_CLI_TELEMETRY_OPTOUT: 1

jobs:
  executable:
    strategy:
      fail-fast: false
      matrix:
        include:
          # An executable needs the C library of the system that built it, or a later one.
          - { platform: linux-x64, runner: ubuntu-22.04 }
          - { platform: linux-arm64, runner: ubuntu-22.04-arm }
          - { platform: win-x64, runner: windows-2025 }
          - { platform: osx-arm64, runner: macos-15 }
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 40
    defaults:
      run:
        shell: bash
    env:
      PLATFORM: ${{ matrix.platform }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: dotnet publish src/Lustra.Cli -p:Native=true --runtime "$PLATFORM" --output native
      - name: Try it
        run: |
          native/lustra bake colour-flip --preview first.png --beside ggx
          native/lustra info tests/samples/h5/plain.h5
          native/lustra export colour-flip.ktx2 --target three
      - name: Wrap it
        run: |
          cp LICENSE native
          if [[ $PLATFORM == win-* ]]; then
            (cd native && 7z a "../lustra-$PLATFORM.zip" ./*)
          else
            tar -czf "lustra-$PLATFORM.tar.gz" -C native lustra LICENSE
          fi
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.platform }}
          path: lustra-${{ matrix.platform }}.*
          if-no-files-found: error

  release:
    if: github.ref_type == 'tag'
    needs: executable
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: dotnet pack --output packages
      - uses: actions/download-artifact@v4
        with:
          path: packages
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" --draft --notes-file CHANGELOG.md packages/*
        env:
          GH_TOKEN: ${{ github.token }}
