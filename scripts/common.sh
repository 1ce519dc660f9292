# shellcheck shell=bash
# Shared by the other scripts: installs missing Debian packages, and builds.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=$root/build

# Debian's Python packages need Debian's interpreter, which may not be first on PATH.
export python=/usr/bin/python3

build_packages=(build-essential cmake ninja-build libdeal.ii-dev libopenblas0-pthread
  libboost-program-options-dev libmumps-dev nlohmann-json3-dev openmpi-bin)
export tool_packages=(python3 python3-ezdxf python3-matplotlib python3-meshio python3-scipy gmsh)
export test_packages=(libgtest-dev python3-pytest python3-paraview git)

if [ "$(id -u)" = 0 ]; then
  export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
fi

install_packages() {
  local missing=() package sudo=()
  if ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian, so install these yourself: $*" >&2
    return
  fi
  for package in "$@"; do
    if [ "$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null)" != installed ]; then
      missing+=("$package")
    fi
  done
  [ ${#missing[@]} -gt 0 ] || return 0

  echo "Installing ${missing[*]}" >&2
  [ "$(id -u)" = 0 ] || sudo=(sudo)
  "${sudo[@]}" apt-get update -qq >&2
  "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

# One job a core, and 2 GB a job, which deal.II's templates can take.
job_count() {
  awk -v cores="$(nproc)" '/^MemTotal/ { n = int($2 / 2e6); if (n > cores) n = cores
                                         print (n < 1 ? 1 : n) }' /proc/meminfo
}

# configure DIRECTORY [OPTION]...: does nothing if there is nothing new to set.
configure() {
  local directory=$1 generator=()
  shift
  install_packages "${build_packages[@]}"
  if [ ! -f "$directory/build.ninja" ] && [ ! -f "$directory/Makefile" ]; then
    echo "Building in $directory. The first time takes some minutes." >&2
    generator=(-G Ninja)
  elif [ $# = 0 ]; then
    return
  fi
  cmake -S "$root" -B "$directory" "${generator[@]}" --log-level=WARNING "$@" >&2
}

# compile TARGET...
compile() {
  configure "$build"
  cmake --build "$build" --parallel "$(job_count)" --target "$@" |
    { grep --line-buffered -v '^ninja: no work\|Re-checking globbed' || true; } >&2
}
