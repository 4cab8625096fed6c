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
        with: { name: debian, path: build/package/shadowpair* }

  windows:
    runs-on: ubuntu-latest
    container: debian:12
    env:
      SHADOWPAIR_WINDOWS_CACHE: /var/cache/shadowpair-windows
    steps:
      - uses: actions/checkout@v4
      # Qt is most of the work, so the libraries are kept from run to run.
      - uses: actions/cache@v4
        with:
          path: /var/cache/shadowpair-windows
          key: windows-${{ hashFiles('app/packaging/windows/libraries.sh', 'app/packaging/windows/libraries/**') }}
      - run: ./run windows test
      - run: ./run windows try
      - uses: actions/upload-artifact@v4
        with:
          name: windows
          path: build/windows/package/shadowpair-*
