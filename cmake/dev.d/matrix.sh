# shellcheck shell=bash disable=SC2154
# cmake/dev test-matrix and test-windows. A row is TOOLCHAIN-BOOST; see cmake/toolchains/.

all_rows=(gcc-{1.74,1.81,1.83,1.88,newest} clang-{1.88,newest} gvisor-1.74 arm64-1.83 i686-1.74 musl-1.88
  macos-{arm64,x86_64}-1.88 windows-{1.74,1.81,1.83,1.88})

# need_toolchain NAME
need_toolchain() {
  case $1 in
    gcc) need pkg-config ;;
    clang) need clang libc++-dev libc++abi-dev ;;
    gvisor) need runsc ;;
    arm64) need g++-aarch64-linux-gnu qemu-user ;;
    i686) need g++-i686-linux-gnu qemu-user ;;
    musl)
      need perl make
      need_zig
      ;;
    macos-arm64 | macos-x86_64) need_zig ;;
    windows) need g++-mingw-w64-x86-64-posix lld wine64 wine ;;
    *)
      echo "There is no toolchain \"$1\". The usual rows are: ${all_rows[*]}" >&2
      exit 2
      ;;
  esac
  need "${common_packages[@]}" "${common_test_packages[@]}" xz-utils
}

# Fills $downloads/openssl-TOOLCHAIN/usr. The other rows take the system's OpenSSL, or do without.
# get_openssl TOOLCHAIN
get_openssl() {
  local platform=osx-64
  case $1 in
    windows)
      from_conda "openssl-$1" --platform win-64 --no-deps openssl=3
      ln -sfn Library "$downloads/openssl-$1/usr"
      ;;
    musl)
      download "openssl-$1" build_openssl "linux-$(uname -m)" \
        CC="zig cc -target $(uname -m)-linux-musl -g0 -fno-sanitize=undefined"
      ;;
    macos-*)
      [[ $1 != *arm64 ]] || platform=osx-arm64
      from_conda "openssl-$1/usr" --platform "$platform" openssl
      ;;
  esac
}

# build_row TOOLCHAIN BOOST
build_row() {
  local work=$PWD/build-matrix/$1-$2 file=-DCMAKE_TOOLCHAIN_FILE=$PWD/cmake/toolchains/$1.cmake
  local for_sysroot=() for_dotenv=(-DDOTENV_BUILD_TESTS=ON)
  case $1 in
    gcc)
      for_sysroot=(-DBUILD_SHARED_LIBS=ON)
      # CMake would add it itself if the sysroot were outside the checkout.
      for_dotenv+=(-DCMAKE_INSTALL_RPATH="$work/sysroot/lib")
      ;;
    windows) ;;
    *)
      download rapidcheck unpack_source rapidcheck include src
      for_sysroot=(-DRAPIDCHECK_DOWNLOAD="$downloads/rapidcheck")
      ;;
  esac
  get_openssl "$1"
  if [[ -d $downloads/openssl-$1 ]]; then
    mkdir -p "$work/sysroot"
    cp -ru "$downloads/openssl-$1"/usr/{include,lib} "$work/sysroot"
    for_dotenv+=(-DCMAKE_REQUIRE_FIND_PACKAGE_OpenSSL=ON)
  fi
  build_sysroot "$work/sysroot" "$2" "$file" "${for_sysroot[@]}"
  configure "$work/dotenv" "$file" -DCMAKE_FIND_ROOT_PATH="$work/sysroot" \
    -DCMAKE_PREFIX_PATH="$work/sysroot" -DCMAKE_CXX_FLAGS_RELEASE=-O1 "${for_dotenv[@]}"
  compile "$work/dotenv"
}

# The compiler, CMake and every library are conda-forge's latest, and the language is C++23.
# build_with_newest gcc|clang
build_with_newest() {
  local prefix=$downloads/newest work=$PWD/build-matrix/$1-newest compiler=g++
  [[ $1 != clang ]] || compiler=clang++
  from_conda newest gxx clangxx cmake libboost-devel cpp-expected cli11 nlohmann_json openssl rapidcheck
  local PATH=$prefix/bin:$PATH
  configure "$work/dotenv" -DCMAKE_CXX_COMPILER="$compiler" -DCMAKE_CXX_STANDARD=23 -DCMAKE_PREFIX_PATH="$prefix" \
    -DDOTENV_WARNINGS_AS_ERRORS=ON -DDOTENV_BUILD_TESTS=ON -DCMAKE_REQUIRE_FIND_PACKAGE_OpenSSL=ON
  compile "$work/dotenv"
}

# The sandbox writes to memory alone. Output that is not a pipe can get lost.
# under_gvisor COMMAND...
under_gvisor() {
  as_root runsc --network=none --ignore-cgroups "do" env DOTENV_UNDER_GVISOR=1 "$@" 2>&1 | cat
}

# test_row ROW
test_row() {
  local toolchain=${1%-*} boost=${1##*-} work=$PWD/build-matrix/$1
  need_toolchain "$toolchain"
  case $1 in
    gcc-newest | clang-newest) build_with_newest "$toolchain" ;;
    gvisor-*) build_row gcc "$boost" ;;
    *) build_row "$toolchain" "$boost" ;;
  esac
  case $1 in
    macos-*) echo "Everything is linked. Nothing can be run here." ;;
    gvisor-*)
      # Those need a terminal, which this sandbox has only in part.
      launcher=under_gvisor run_tests "$PWD/build-matrix/gcc-$boost/dotenv" --exclude-regex '^(prompts|set_prompt|signals)$'
      ;;
    windows-*) run_under_wine "$work" ;;
    *) run_tests "$work/dotenv" ;;
  esac
  if [[ $1 == gcc-1.* ]]; then test/install/run "$work/dotenv"; fi
}

command_test_matrix() {
  local row rows=("$@")
  ((${#rows[@]} > 0)) || rows=("${all_rows[@]}")
  for row in "${rows[@]}"; do
    echo "== [$SECONDS s] $row"
    test_row "$row"
  done
  echo "== [$SECONDS s] passed: ${rows[*]}"
}

command_test_windows() {
  need "${build_packages[@]}"
  local boost row
  boost=$(packaged_boost_version)
  row=windows-${boost:-1.74}
  test_row "$row"
  if [[ -n ${CI:-} ]]; then lint_windows_sources "$PWD/build-matrix/$row/sysroot"; fi
}
