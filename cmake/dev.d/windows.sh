# shellcheck shell=bash disable=SC2154
# The Windows rows of the matrix.

# "cmake/dev lint" cannot parse these without the sysroot.
# lint_windows_sources SYSROOT
lint_windows_sources() {
  need git
  local headers
  headers=$(x86_64-w64-mingw32-g++-posix -print-file-name=include/c++)
  local unit=$1-lint.cpp
  sources 'lib/host/windows/*.cpp' | sed "s|.*|#include \"$PWD/&\"|" >"$unit"
  { echo "$unit" && sources 'test/*/windows/*.cpp'; } |
    tidy -- --target=x86_64-w64-mingw32 -std=c++20 -Iinclude -Ilib -Itest \
      -isystem "$1/include" -isystem "$headers" -isystem "$headers/x86_64-w64-mingw32" \
      -DNOMINMAX -DWIN32_LEAN_AND_MEAN -D_WIN32_WINNT=0x0A00 -DDOTENV_{TOOL,PROBE,TEST_DATA}='""'
}

# run_under_wine DIRECTORY
run_under_wine() (
  work=$1
  export WINEPREFIX=$work/wine WINEDEBUG=-all LC_ALL=C.UTF-8
  export WINEDLLOVERRIDES="mscoree,mshtml,winspool.drv="
  mkdir -p "$WINEPREFIX"
  trap 'wineserver --kill || true' EXIT
  # Wine's services would hold the first test's output open, so they start apart from it.
  wineserver --persistent </dev/null &>/dev/null || true
  wineboot --init </dev/null &>"$work/wineboot.log"
  # There it is found even when a test copies the tool or changes PATH.
  cp "$downloads"/openssl-windows/usr/bin/libcrypto-*.dll "$WINEPREFIX/drive_c/windows/system32"
  # Debian's Wine has no preloader, so a random heap may take an address that a program needs.
  launcher=at_fixed_addresses run_tests "$work/dotenv"
)
