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

# Unpacks a package's upstream source in the working directory.
# unpack_source PACKAGE TAR_ARGUMENT...
unpack_source() {
  private_apt source --download-only --tar-only "$1"
  tar -xf ./*.orig.tar.?z "${@:2}"
  rm ./*.tar.*
}

# The headers come from the binary package, since the distribution patches them.
# unpack_boost VERSION
unpack_boost() {
  unpack_source "boost$1" --strip-components=1 --wildcards '*/libs/'{filesystem,test}/src
  private_apt download "libboost$1-dev"
  dpkg-deb --extract ./*.deb .
  rm ./*.deb
}

# Builds libcrypto from Debian's source package, with only what we use, in usr/.
# build_openssl CONFIGURE_ARGUMENT...
build_openssl() {
  unpack_source "openssl/$(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release)" --strip-components=1
  perl Configure "$@" CFLAGS='-O0 -w' \
    no-{shared,module,tests,asm,engine,sock,ssl,tls,dtls,legacy,cms,cmp,ct,ocsp,srp,ts} \
    no-{deprecated,aria,bf,blake2,camellia,cast,cmac,comp,des,dh,dsa,ec2m,idea,md4,ocb,rc2,rc4,rmd160} \
    no-{scrypt,seed,siphash,siv,sm2,sm3,sm4,whirlpool} >/dev/null
  make --silent --jobs "$jobs" build_generated
  make --silent --jobs "$jobs" libcrypto.a
  mkdir -p usr/{include/openssl,lib}
  cp include/openssl/*.h usr/include/openssl
  cp libcrypto.a usr/lib
}

# Fills $downloads/NAME with the command, unless that has been done.
# download NAME COMMAND...
download() {
  local partial=$downloads/$1.partial
  [[ ! -d $downloads/$1 ]] || return 0
  echo "Downloading $1"
  rm -rf "$partial"
  mkdir -p "$partial"
  pushd "$partial" >/dev/null || return
  "${@:2}"
  popd >/dev/null || return
  mv "$partial" "$downloads/$1"
}

# build_sysroot DIRECTORY BOOST_VERSION [CMAKE OPTION...]
build_sysroot() {
  download "boost$2" unpack_boost "$2"
  cmake -S cmake/sysroot -B "$1-build" -G Ninja --log-level=WARNING -DCMAKE_INSTALL_PREFIX="$1" \
    -DBOOST_DOWNLOAD="$downloads/boost$2" -DBOOST_VERSION="$2.0" "${@:3}" >/dev/null
  compile "$1-build" install
}
