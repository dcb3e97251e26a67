# shellcheck shell=bash disable=SC2154
# cmake/dev lint, lint-platforms, sanitize, test-etcd and fuzz

# With sanitizers, Clang compiles over twice as fast as GCC. It lacks GCC's macros for them.
sanitized=(-DCMAKE_CXX_COMPILER=clang++ -DDOTENV_BUILD_TESTS=ON -DCMAKE_BUILD_TYPE=Debug -DCMAKE_CXX_FLAGS_DEBUG=-g1
  -DCMAKE_EXE_LINKER_FLAGS=-fuse-ld=lld)

# configure_tsan [CMAKE OPTION...]
configure_tsan() {
  configure build-tsan "${sanitized[@]}" -DCMAKE_CXX_FLAGS="-fsanitize=thread -D__SANITIZE_THREAD__" -DDOTENV_BUILD_TOOL=OFF "$@"
}

command_sanitize() {
  need "${build_packages[@]}" "${test_packages[@]}" clang lld libclang-rt-dev
  configure build-asan "${sanitized[@]}" \
    -DCMAKE_CXX_FLAGS="-fsanitize=address,undefined -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS -D__SANITIZE_ADDRESS__"
  compile build-asan
  # These sanitizers cannot cope with the address randomisation of newer kernels.
  launcher=at_fixed_addresses run_tests build-asan --exclude-regex '^docs$'

  configure_tsan
  compile build-tsan dotenv_thread_tests
  at_fixed_addresses build-tsan/bin/dotenv_thread_tests
}

command_test_etcd() {
  need "${build_packages[@]}" "${test_packages[@]}" "${integration_packages[@]}" clang lld libclang-rt-dev etcd-server
  configure_tsan -DDOTENV_TEST_INTEGRATIONS=ON
  compile build-tsan fleet_service
  at_fixed_addresses python3 test/docs/check_fleet.py build-tsan/bin/fleet_service
}

# sources PATTERN...
sources() {
  git ls-files --cached --others --exclude-standard "$@"
}

# Checks the files named on standard input. It skips the templates that a file does not use and, since
# version 22, the system's headers. The package clang-22 supplies headers such as <stddef.h>.
# tidy CLANG-TIDY OPTION...
tidy() {
  from_conda clang-tidy clang-tools=22 clang-22
  xargs -P "$jobs" -I FILE "$downloads/clang-tidy/bin/clang-tidy" --quiet \
    --extra-arg={-fdelayed-template-parsing,-Wno-delayed-template-parsing-in-cxx20} FILE "$@"
}

command_lint() {
  need "${build_packages[@]}" "${test_packages[@]}" "${integration_packages[@]}" \
    "${bench_packages[@]}" git clang libc++-dev clang-format shellcheck mypy flake8
  sources '*.cpp' '*.hpp' '*.cc' | xargs clang-format --dry-run --Werror
  clang++ -std=c++20 -fsyntax-only -Iinclude -Xclang -verify -Xclang -verify-ignore-unexpected=note test/api/misuse.cc
  shellcheck --external-sources cmake/dev .ci/run test/install/{run,package-managers,consumer.sh} \
    lib/cli/completion.bash cmake/dev.d/*.sh
  sources '*.py' | xargs flake8 --max-line-length 100
  sources '*.py' | xargs mypy --strict --cache-dir build-lint/mypy
  configure build-lint -DDOTENV_BUILD_TESTS=ON -DDOTENV_TEST_INTEGRATIONS=ON \
    -DDOTENV_BUILD_BENCHMARKS=ON -DDOTENV_PRECOMPILE=OFF -DDOTENV_BATCH_TESTS=ON
  # Most of the time goes into headers, so files are checked in the units that they are compiled in.
  # This Clang finds a deprecated call inside libstdc++ 12. The builds still refuse our own.
  local units=(build-lint/{lib,test}/CMakeFiles/*/Unity/*.cxx)
  {
    printf '%s\n' "${units[@]}"
    sources '*.cpp' ':!*/windows/*' | grep -vxFf <(sed -n "s|^#include \"$PWD/\(.*\)\"$|\1|p" "${units[@]}")
  } | tidy -p build-lint --extra-arg=-Wno-deprecated-declarations
  # In a unit, an earlier file would hide a missing include. As a module, libc++ is parsed only once.
  sources 'lib/*.cpp' | grep -v /windows/ |
    xargs -P "$jobs" -n 8 clang++ -std=c++20 -fsyntax-only -Iinclude -Ilib -DDOTENV_VERSION='""' -DDOTENV_HAS_ENCRYPTION \
      -stdlib=libc++ -fmodules -fmodules-cache-path=build-lint/modules
}

# tidy_for TARGET COMPILER_OPTION... <FILES
tidy_for() {
  tidy -- --target="$1" -std=c++20 -Wall -Wextra -Wconversion -Iinclude -Ilib -Itest \
    -nostdinc -isystem /usr/include/c++/v1 -isystem "$downloads/clang-tidy/lib/clang/22/include" "${@:2}" \
    -idirafter /usr/include -DDOTENV_{TOOL,TEST_DATA,COMPLETION}='""'
}

# A quick guard for the code that only the macOS and musl rows of the matrix compile.
command_lint_platforms() {
  need "${build_packages[@]}" "${test_packages[@]}" git libc++-dev shellcheck
  need_zig
  from_conda actionlint actionlint
  "$downloads/actionlint/bin/actionlint"
  local headers=$downloads/zig/lib/zig/libc/include unit=build-lint/posix.cpp
  mkdir -p build-lint
  # Boost.Process 1.74 does not compile for macOS.
  sources 'lib/host/posix/*.cpp' | grep -v /command.cpp | sed "s|.*|#include \"$PWD/&\"|" >"$unit"
  { echo "$unit" && git grep -l 'ifdef __APPLE__' 'test/*.cpp'; } |
    tidy_for arm64-apple-macos13 -isystem"$headers/any-macos-any"
  echo "$unit" | tidy_for x86_64-linux-musl -D_LIBCPP_HAS_MUSL_LIBC \
    -isystem"$headers"/{x86_64-linux-musl,generic-musl,x86-linux-any,any-linux-any}
}

command_fuzz() {
  need "${build_packages[@]}" nlohmann-json3-dev clang libclang-rt-dev
  local seconds=${1:-300} targets=("${@:2}") target
  ((${#targets[@]} > 0)) || targets=(native loads dialects decoder editor config json decrypted sops keys)
  configure build-fuzz -DCMAKE_CXX_COMPILER=clang++ -DDOTENV_BUILD_FUZZERS=ON -DDOTENV_BUILD_TOOL=OFF \
    -DCMAKE_BUILD_TYPE=Debug -DCMAKE_CXX_FLAGS_DEBUG="-O1 -g1" \
    -DCMAKE_CXX_FLAGS="-fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS"
  compile build-fuzz
  export ASAN_OPTIONS=quarantine_size_mb=16:malloc_context_size=5
  for target in "${targets[@]}"; do
    mkdir -p "build-fuzz/corpus/$target"
    "build-fuzz/bin/fuzz_$target" "build-fuzz/corpus/$target" "test/fuzz/seeds/$target" \
      -dict=test/fuzz/tokens.dict -max_len=1024 -timeout=5 -print_funcs=0 -max_total_time="$seconds" \
      -artifact_prefix="build-fuzz/$target-"
  done
}
