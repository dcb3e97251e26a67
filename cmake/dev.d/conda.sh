# shellcheck shell=bash disable=SC2154
# Takes from conda-forge what Debian lacks, into build-downloads/. It needs micromamba.

# Fills $downloads/NAME, unless that has been done. An environment cannot be moved, so a file
# marks it as complete.
# from_conda NAME MICROMAMBA_ARGUMENT...
from_conda() {
  local prefix=$downloads/$1
  # Commands that run side by side take turns.
  flock 9
  [[ ! -f $prefix/complete ]] || return 0
  if ! command -v micromamba >/dev/null; then
    echo "This needs micromamba, to take from conda-forge: ${*:2}" >&2
    exit 1
  fi
  echo "Downloading $1"
  rm -rf "$prefix"
  micromamba create -q -y -p "$prefix" --override-channels -c conda-forge "${@:2}" </dev/null >/dev/null
  touch "$prefix/complete"
} 9<cmake/dev.d/conda.sh

need_zig() {
  from_conda zig zig=0.15
  export PATH=$PATH:$downloads/zig/bin ZIG_GLOBAL_CACHE_DIR=$downloads/zig-cache
}
