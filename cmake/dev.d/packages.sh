# shellcheck shell=bash disable=SC2034
# Installs Debian packages for cmake/dev.

build_packages=(g++ cmake ninja-build libboost-filesystem1.81-dev
  libexpected-dev libcli11-dev)
test_packages=(libboost-test1.81-dev librapidcheck-dev nlohmann-json3-dev nodejs python3)

is_debian_12() {
  grep -qsx 'VERSION_CODENAME=bookworm' /etc/os-release
}

as_root() {
  if ((EUID == 0)); then "$@"; else sudo "$@"; fi
}

# need PACKAGE...
need() {
  if ! is_debian_12; then
    echo "This is not Debian 12, so nothing is installed. README.md lists the dependencies."
    return
  fi
  local package missing=()
  for package in "$@"; do
    if [[ $(dpkg-query -W -f='${db:Status-Status}' "$package" 2>/dev/null) != installed ]]; then
      missing+=("$package")
    fi
  done
  ((${#missing[@]} > 0)) || return 0

  echo "Installing missing packages: ${missing[*]}"
  as_root apt-get update -qq || echo "Some package lists could not be updated; going on."
  local removed
  removed=$(apt-get install --simulate --no-install-recommends "${missing[@]}" |
    awk '$1 == "Remv" { printf " %s", $2 }')
  if [[ -n $removed ]]; then
    echo "Stopped, because installing them would remove:$removed" >&2
    echo "DotEnv needs Boost 1.81, which conflicts with Debian's default 1.74." >&2
    echo "Remove those packages yourself, or build in a container." >&2
    exit 1
  fi
  as_root env DEBIAN_FRONTEND=noninteractive \
    apt-get install -qq --no-remove --no-install-recommends "${missing[@]}" >/dev/null
}
