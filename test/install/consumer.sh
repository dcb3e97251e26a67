# shellcheck shell=bash
# Moves to a scratch directory that has a program to build, consumer/, and its settings, shop/.
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work" || exit

mkdir consumer
cp "$root/test/install/CMakeLists.txt" "$root"/docs/examples/*.cpp consumer/
cp -r "$root/docs/examples/shop" shop
chmod 600 shop/.env.secret
passed=0

# expect TEXT COMMAND...
expect() {
  local output
  output=$(cd shop && "${@:2}")
  if [[ $output != *"$1"* ]]; then
    printf 'Expected "%s" from %s, but got:\n%s\n' "$1" "${*:2}" "$output" >&2
    exit 1
  fi
  passed=$((passed + 1))
}

# through_cmake NAME [CMAKE OPTION...]
through_cmake() {
  cmake -S consumer -B "$1.build" -G Ninja "-DEXAMPLES=quick_start;encrypted" "${@:2}" >/dev/null
  cmake --build "$1.build" --parallel "$(getconf _NPROCESSORS_ONLN)" | tail -n 20
  expect "shop listens on 8080" "$work/$1.build/quick_start"
  expect "password of 8 bytes" "$work/$1.build/encrypted"
}
