# shellcheck shell=bash
# What the scripts share: the checkout's place, and the installing of Debian packages.
set -euo pipefail

root=$(dirname "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")")

# The compiler and the libraries, and what the Python packages import.
build_packages=(gcc libc6-dev cmake ninja-build pkg-config libfftw3-dev libfftw3-mpi-dev libnetcdf-dev
  libyaml-dev zlib1g-dev libgdal-dev python3-matplotlib python3-netcdf4 python3-scipy python3-xarray)
[[ -n ${PETSC_DIR:-} ]] || build_packages+=(petsc-dev slepc-dev mpi-default-bin)
# shellcheck disable=SC2034 # the scripts that source this file use it
test_packages=(libcmocka-dev netcdf-bin python3-pytest python3-pytest-xdist python3-sympy gdal-bin python3-gdal
  groff-base)

# shellcheck disable=SC2034 # to build the wheel and install it, offline
wheel_packages=(git python3-pip python3-setuptools python3-wheel python3-venv)

# Installs those of the named packages that are missing.
need_packages() {
  local package missing=() sudo=()
  if ! command -v apt-get >/dev/null; then
    echo "There is no apt-get here, so the equivalents of these must be installed already: $*"
    return
  fi
  for package; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] || missing+=("$package")
  done
  ((${#missing[@]})) || return 0

  if (($(id -u) != 0)); then
    if ! command -v sudo >/dev/null; then
      echo "Packages are missing, and there is no sudo. As root, run: apt-get install ${missing[*]}" >&2
      exit 1
    fi
    sudo=(sudo)
  fi
  echo "Installing Debian packages: ${missing[*]}"
  "${sudo[@]}" apt-get update -qq || echo "The package lists could not all be updated; going on with the present ones."
  "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends \
    -o DPkg::Lock::Timeout=300 "${missing[@]}"
}

# configure FOLDER [CMAKE OPTIONS]. A folder that exists keeps its generator.
configure() {
  local folder=$1 generator=()
  shift
  [[ -f $folder/CMakeCache.txt ]] || ! command -v ninja >/dev/null || generator=(-G Ninja)
  cmake -S "$root" -B "$folder" "${generator[@]}" --log-level=WARNING "$@"
}

# compile FOLDER [TARGETS]
compile() {
  cmake --build "$1" --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$(getconf _NPROCESSORS_ONLN)}" --target "${@:2}"
}

# Prints an interpreter that imports the comma-separated modules. The first python3 on PATH may not see Debian's.
python_with() {
  local python
  for python in ${SGN_PYTHON:+"$SGN_PYTHON"} /usr/bin/python3 python3; do
    if "$python" -c "import $1" 2>/dev/null; then
      echo "$python"
      return
    fi
  done
  echo "Found no Python that imports $1; install them, or set SGN_PYTHON" >&2
  return 1
}
