#!/usr/bin/env bash
# Gradescope runs this once, as root, to build the image. The checker needs Node 20 or later, and Clang for C.
set -euo pipefail

# The newest long-term release line.
releases=https://nodejs.org/dist/latest-v24.x
prefix=${NDIS_CHECK_PREFIX:-/usr/local}

fail() {
  echo "setup.sh: $1" >&2
  exit 1
}

install_packages() {
  if command -v apt-get >/dev/null; then
    apt-get update
    DEBIAN_FRONTEND=noninteractive apt-get install -y "$@"
    return
  fi
  for manager in dnf microdnf yum; do
    if command -v "$manager" >/dev/null; then
      "$manager" install -y "$@"
      return
    fi
  done
  fail "this image has neither apt-get, dnf nor yum, and needs: $*. Choose an Ubuntu, Fedora or Rocky image."
}

has_clang() {
  for clang in clang $(compgen -c clang- | grep -E '^clang-[0-9]+$'); do
    version=$("$clang" -dumpversion 2>/dev/null) && [ "${version%%.*}" -ge 15 ] && return
  done
  return 1
}

here=.
[[ $0 != */* ]] || here=${0%/*}
if [ -f "$here/needs-clang" ] && ! has_clang; then
  package=clang
  if command -v apt-get >/dev/null; then
    # The plain clang of Ubuntu 22.04 and of Debian 12 is too old.
    apt-get update
    package=$(apt-cache pkgnames clang- | grep -E '^clang-[0-9]+$' | sort -V | tail -n 1) || package=clang
  fi
  install_packages "$package"
  has_clang || fail "this image has no Clang 15 or later. Choose a newer one."
fi

if node -e 'process.exit(Number(parseInt(process.versions.node) < 20))' 2>/dev/null; then
  exit 0
fi

# Only what is missing: on Rocky, the curl package conflicts with the curl-minimal that is there.
packages=(ca-certificates)
for tool in curl tar gzip; do
  command -v "$tool" >/dev/null || packages+=("$tool")
done
install_packages "${packages[@]}"

case "$(uname -m)" in
  x86_64) arch=x64 ;;
  aarch64) arch=arm64 ;;
  *) fail "there is no build of Node for $(uname -m). Choose an image that has Node 20 or later." ;;
esac

cd "$(mktemp -d)"
curl -fsSL -o sums "$releases/SHASUMS256.txt"
line=$(grep -E " node-v[0-9.]+-linux-$arch\.tar\.gz\$" sums) || fail "$releases lists no archive for linux-$arch."
archive=${line##* }
curl -fsSL -o "$archive" "$releases/$archive"
sha256sum --check <<<"$line"
tar -xzf "$archive" -C "$prefix" --strip-components=1 --no-same-owner
"$prefix/bin/node" --version || fail "Node does not start on this image. Choose a newer one."
