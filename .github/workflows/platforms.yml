# The platforms that `cmake/dev test-matrix` cannot run. This workflow has never run.
name: platforms

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        include:
          - {runner: macos-15, triplet: arm64-osx, packages: rapidcheck}
          - {runner: macos-15-intel, triplet: x64-osx, packages: rapidcheck}
          - {runner: windows-2022, triplet: x64-windows-static-md, packages: boost-nowide}
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 90
    defaults:
      run:
        shell: bash
    steps:
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v7
      - if: matrix.runner == 'macos-15'
        run: brew install fish
      - name: Install the libraries
        run: >
          vcpkg install --triplet ${{ matrix.triplet }} ${{ matrix.packages }}
          boost-{crc,filesystem,process,test} cli11 nlohmann-json openssl tl-expected
      - name: Build
        run: |
          cmake -B build -DDOTENV_BUILD_TESTS=ON -DDOTENV_PRECOMPILE=ON -DCMAKE_REQUIRE_FIND_PACKAGE_OpenSSL=ON \
            -DCMAKE_TOOLCHAIN_FILE="$VCPKG_INSTALLATION_ROOT/scripts/buildsystems/vcpkg.cmake" \
            -DVCPKG_TARGET_TRIPLET=${{ matrix.triplet }}
          cmake --build build --config Release --parallel 3
      - name: Test
        run: ctest --test-dir build --build-config Release --parallel 3 --output-on-failure --no-tests=error
