name: CI
on: [push, pull_request]

jobs:
  linux:
    runs-on: ubuntu-latest
    container: debian:12
    steps:
      - uses: actions/checkout@v4
      - run: bash .ci/run
      - run: ./run package
      - uses: actions/upload-artifact@v4
        with: { name: debian, path: build/package/*.deb }

  windows:
    runs-on: windows-2022
    env:
      VCPKG_BINARY_SOURCES: clear;files,${{ github.workspace }}/vcpkg-cache,readwrite
    steps:
      - uses: actions/checkout@v4
      - uses: ilammy/msvc-dev-cmd@v1
      # Building Qt takes hours, so the libraries are kept from run to run.
      - uses: actions/cache@v4
        with:
          path: vcpkg-cache
          key: vcpkg-${{ hashFiles('vcpkg.json') }}-${{ github.run_id }}
          restore-keys: vcpkg-
      - run: |
          $env:VCPKG_ROOT = $env:VCPKG_INSTALLATION_ROOT
          cmake --workflow --preset windows
      - uses: actions/upload-artifact@v4
        with: { name: windows, path: build/windows/package/shadowpair-*.* }
