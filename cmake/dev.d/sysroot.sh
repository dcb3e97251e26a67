# shellcheck shell=bash disable=SC2154
# Builds our dependencies for another compiler, target or Boost version, and installs nothing.

downloads=$PWD/build-downloads

# The system's own archives, and on Debian the two releases that have Boost 1.74 to 1.88.
# shellcheck disable=SC2016
archives() {
  local origin
  for origin in Debian Ubuntu; do
    apt-get indextargets --format '$(REPO_URI) $(RELEASE) $(COMPONENT)' "Origin: $origin"
  done
  apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' |
    awk '{ print $1, "bookworm main"; print $1, "trixie main" }'
}

# Runs apt-get in the working directory with package lists of its own.
# private_apt ARGUMENT...
private_apt() {
  local apt=$downloads/apt
  local options=(-qq -o Dir::Etc::SourceList=/dev/null -o "Dir::Etc::SourceParts=$apt/sources"
    -o "Dir::State::Lists=$apt/lists" -o Dir::State::status=/dev/null -o "Dir::Cache=$apt/cache"
    -o Acquire::Languages=none -o APT::Sandbox::User="$(id -un)")
  if [[ -z ${has_private_lists:-} ]]; then
    [[ -n $(archives) ]] || as_root apt-get update -qq
    mkdir -p "$apt"/{sources,lists/partial,cache}
    archives | sort -u | awk '{ print "deb", $0; print "deb-src", $0 }' >"$apt/sources/all.list"
    apt-get "${options[@]}" update
    has_private_lists=true
  fi
  apt-get "${options[@]}" "$@"
}

# Puts those folders of a source package in $downloads/NAME, and unpacks a binary package over them.
# download NAME BINARY_PACKAGE FOLDER...
download() {
  local partial=$downloads/$1.partial folders=("${@:3}")
  [[ ! -d $downloads/$1 ]] || return 0
  echo "Downloading $1"
  rm -rf "$partial"
  mkdir -p "$partial"
  pushd "$partial" >/dev/null || return
  private_apt source --download-only "$1"
  private_apt download "$2"
  tar -xf ./*.orig.tar.?z --strip-components=1 --wildcards "${folders[@]/#/*/}"
  dpkg-deb --extract ./*.deb .
  rm ./*.tar.* ./*.dsc ./*.deb
  popd >/dev/null || return
  mv "$partial" "$downloads/$1"
}
