# shellcheck shell=bash disable=SC2154
# cmake/dev test-matrix and test-windows. A row is TOOLCHAIN-BOOST; see cmake/toolchains/.

all_rows=(gcc-1.74 gcc-1.81 gcc-1.83 gcc-1.88 clang-1.88 arm64-1.83 i686-1.74 musl-1.74 musl-1.88
  windows-1.74 windows-1.81 windows-1.83 windows-1.88)

# need_toolchain NAME
need_toolchain() {
  case $1 in
    gcc) need pkg-config ;;
    clang) need clang libc++-dev libc++abi-dev ;;
    arm64) need g++-aarch64-linux-gnu qemu-user ;;
    i686) need g++-i686-linux-gnu qemu-user ;;
    musl) need clang libc++-dev musl-dev ;;
    windows) need g++-mingw-w64-x86-64-posix lld wine64 wine perl make ;;
    *)
      echo "There is no toolchain \"$1\". The usual rows are: ${all_rows[*]}" >&2
      exit 2
      ;;
  esac
}

# test_row ROW
test_row() {
  local toolchain=${1%-*} boost=${1##*-} work=$PWD/build-matrix/$1
  need_toolchain "$toolchain"
  need "${common_packages[@]}" "${common_test_packages[@]}" xz-utils
  local file=-DCMAKE_TOOLCHAIN_FILE=$PWD/cmake/toolchains/$toolchain.cmake
  local optimisation=-O1 for_sysroot=() for_dotenv=(-DDOTENV_BUILD_TESTS=ON)
  case $toolchain in
    gcc)
      for_sysroot=(-DBUILD_SHARED_LIBS=ON)
      # CMake would add it itself if the sysroot were outside the checkout.
      for_dotenv+=(-DCMAKE_INSTALL_RPATH="$work/sysroot/lib")
      ;;
    clang | arm64 | i686)
      download rapidcheck unpack_source rapidcheck include src
      for_sysroot=(-DRAPIDCHECK_DOWNLOAD="$downloads/rapidcheck")
      ;;
    windows)
      download openssl-windows build_windows_openssl
      mkdir -p "$work/sysroot"
      cp -ru "$downloads"/openssl-windows/usr/* "$work/sysroot"
      for_dotenv+=(-DOPENSSL_USE_STATIC_LIBS=ON -DCMAKE_REQUIRE_FIND_PACKAGE_OpenSSL=ON)
      ;;
    musl) for_sysroot=(-DFOR_TESTS=OFF) for_dotenv=(-DDOTENV_BUILD_TOOL=OFF) optimisation=-O0 ;;
  esac
  build_sysroot "$work/sysroot" "$boost" "$file" "${for_sysroot[@]}"
  configure "$work/dotenv" "$file" -DCMAKE_FIND_ROOT_PATH="$work/sysroot" \
    -DCMAKE_PREFIX_PATH="$work/sysroot" -DCMAKE_CXX_FLAGS_RELEASE="$optimisation" "${for_dotenv[@]}"
  compile "$work/dotenv"

  case $toolchain in
    musl) echo "The library compiles. With no C++ library for musl, the tests cannot be linked." ;;
    windows) run_under_wine "$work" ;;
    *) run_tests "$work/dotenv" ;;
  esac
  if [[ $toolchain == gcc ]]; then test/install/run "$work/dotenv"; fi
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
