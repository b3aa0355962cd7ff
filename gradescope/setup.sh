#!/usr/bin/env bash
# Gradescope runs this once, as root, to build the image. The checker needs only Node 20 or later.
set -euo pipefail

if node -e 'process.exit(Number(parseInt(process.versions.node) < 20))' 2>/dev/null; then
  exit 0
fi

apt-get update
apt-get install -y ca-certificates curl

case "$(uname -m)" in
  aarch64) arch=arm64 ;;
  *) arch=x64 ;;
esac
version=v20.20.2
archive="node-$version-linux-$arch.tar.gz"

cd "$(mktemp -d)"
curl -fsSLO "https://nodejs.org/dist/$version/$archive"
curl -fsSL "https://nodejs.org/dist/$version/SHASUMS256.txt" | grep " $archive\$" | sha256sum --check
tar -xzf "$archive" -C /usr/local --strip-components=1
