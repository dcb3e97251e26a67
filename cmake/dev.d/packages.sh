# shellcheck shell=bash disable=SC2034
# Installs Debian or Ubuntu packages for cmake/dev.

has_apt() {
  grep -qsE '^ID(_LIKE)?=.*(debian|ubuntu)' /etc/os-release
}

is_installed() {
  [[ $(dpkg-query -W -f='${db:Status-Status}' "$1" 2>/dev/null) == installed ]]
}

# Such as 1.74, or nothing. The packages of two versions cannot be installed together.
packaged_boost_version() {
  { dpkg-query -W -f='${db:Status-Status} ${Package}\n' 'libboost1.*-dev' 2>/dev/null || true; } |
    sed -nE 's/^installed libboost([0-9.]+)-dev$/\1/p' | head -n 1
}

has_unpackaged_boost() {
  [[ -n ${Boost_DIR:-}${Boost_ROOT:-} || -f /usr/local/include/boost/version.hpp ]]
}

common_packages=(g++ cmake ninja-build libexpected-dev libcli11-dev libssl-dev)
common_test_packages=(librapidcheck-dev nlohmann-json3-dev nodejs python3 git fish)
integration_packages=(pkg-config libcpp-httplib-dev libspdlog-dev libtomlplusplus-dev)
build_packages=("${common_packages[@]}")
test_packages=("${common_test_packages[@]}")
bench_packages=(libbenchmark-dev)
if ! has_unpackaged_boost; then
  # Without a version, these names stand for the default Boost.
  build_packages+=("libboost-filesystem$(packaged_boost_version)-dev")
  test_packages+=("libboost-test$(packaged_boost_version)-dev")
  bench_packages+=("libboost-program-options$(packaged_boost_version)-dev")
fi

as_root() {
  if ((EUID == 0)); then "$@"; else sudo "$@"; fi
}

# need PACKAGE...
need() {
  if ! has_apt; then
    echo "This is not Debian or Ubuntu, so nothing is installed. README.md lists the dependencies."
    return
  fi
  # Commands that run side by side take turns.
  flock 9
  local package missing=()
  for package in "$@"; do
    is_installed "$package" || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0

  echo "Installing missing packages: ${missing[*]}"
  as_root apt-get update -qq || echo "Some package lists could not be updated; going on."
  local removed
  removed=$(apt-get install --simulate --no-install-recommends "${missing[@]}" |
    awk '$1 == "Remv" { printf " %s", $2 }')
  if [[ -n $removed ]]; then
    echo "Stopped, because installing them would remove:$removed" >&2
    echo "Settle that conflict yourself, or build in a container." >&2
    exit 1
  fi
  as_root env DEBIAN_FRONTEND=noninteractive \
    apt-get install -qq -o DPkg::Lock::Timeout=300 --no-remove --no-install-recommends "${missing[@]}" >/dev/null 9<&-
} 9<.
