# shellcheck shell=bash disable=SC2154
# cmake/dev test-windows

# Fetches Boost's source with private package lists, so that the system's stay as they are.
# download_boost DIRECTORY
download_boost() {
  local apt=$1/apt
  mkdir -p "$apt"/{sources,lists/partial,cache}
  # Only the archives that are Debian's own have source packages.
  # shellcheck disable=SC2016
  apt-get indextargets --format '$(REPO_URI) $(RELEASE)' 'Origin: Debian' 'Identifier: Packages' |
    sort -u | awk '{ print "deb-src", $0, "main" }' >"$apt/sources/boost.list"
  local private=(-qq -o Dir::Etc::SourceList=/dev/null -o "Dir::Etc::SourceParts=$apt/sources"
    -o "Dir::State::Lists=$apt/lists" -o "Dir::Cache=$apt/cache" -o APT::Sandbox::User="$(id -un)")
  echo "Downloading the source of Boost 1.81"
  apt-get "${private[@]}" update
  (cd "$apt" && apt-get "${private[@]}" source --download-only boost1.81)
  mkdir -p "$1/boost.partial"
  tar -xf "$apt"/boost1.81_*.orig.tar.* -C "$1/boost.partial" --strip-components=1 --wildcards \
    '*/libs/'{filesystem,json,container,test}'/src'
  mv "$1/boost.partial" "$1/boost"
  rm -rf "$apt"
}

# "cmake/dev lint" cannot parse these without the sysroot.
# lint_windows_sources SYSROOT
lint_windows_sources() {
  need clang-tidy git
  local headers
  headers=$(x86_64-w64-mingw32-g++-posix -print-file-name=include/c++)
  sources '*/windows/*.cpp' | tidy -- --target=x86_64-w64-mingw32 -std=c++20 -Iinclude -Ilib -Itest \
    -isystem "$1/include" -isystem "$headers" -isystem "$headers/x86_64-w64-mingw32" \
    -DNOMINMAX -DWIN32_LEAN_AND_MEAN -D_WIN32_WINNT=0x0A00 -DDOTENV_{TOOL,PROBE,TEST_DATA}='""'
}

command_test_windows() {
  need "${build_packages[@]}" libboost-test1.81-dev g++-mingw-w64-x86-64-posix wine64 wine xz-utils
  local work=$PWD/build-windows
  local toolchain=-DCMAKE_TOOLCHAIN_FILE=$PWD/cmake/mingw-w64.cmake
  if [[ ! -d $work/boost ]]; then
    [[ -n $(apt-get indextargets 'Origin: Debian') ]] || as_root apt-get update -qq
    download_boost "$work"
  fi
  cmake -S cmake/windows-sysroot -B "$work/sysroot-build" -G Ninja "$toolchain" \
    -DBOOST_SOURCE_DIR="$work/boost" -DCMAKE_INSTALL_PREFIX="$work/sysroot" >/dev/null
  compile "$work/sysroot-build" install

  configure "$work/dotenv" "$toolchain" -DCMAKE_FIND_ROOT_PATH="$work/sysroot" \
    -DCMAKE_PREFIX_PATH=/ -DDOTENV_BUILD_TESTS=ON -DCMAKE_CXX_FLAGS_RELEASE=-O1
  compile "$work/dotenv"

  export WINEPREFIX=$work/wine WINEDEBUG=-all LC_ALL=C.UTF-8
  export WINEDLLOVERRIDES="mscoree,mshtml,winspool.drv="
  mkdir -p "$WINEPREFIX"
  trap 'wineserver --kill || true' EXIT
  # Wine's services would hold the first test's output open, so they start apart from it.
  wineserver --persistent </dev/null &>/dev/null || true
  wineboot --init </dev/null &>"$work/wineboot.log"
  run_tests "$work/dotenv"
  if [[ -n ${CI:-} ]]; then lint_windows_sources "$work/sysroot"; fi
}
