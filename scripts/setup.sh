# shellcheck shell=bash
# The set-up that scripts/run, scripts/test and scripts/lint share. They source this file.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd -P)
venv=$root/.venv
jobs=${CMAKE_BUILD_PARALLEL_LEVEL:-$(env -u OMP_NUM_THREADS -u OMP_THREAD_LIMIT nproc)}
export CMAKE_BUILD_PARALLEL_LEVEL=$jobs

required_packages=(cmake g++ make libcli11-dev libfftw3-dev libfmt-dev libhdf5-dev libhwy-dev
  libmuparser-dev librandom123-dev libyaml-cpp-dev zlib1g-dev)
# Without these the build is slower, has no MPI, or makes no report.
optional_packages=(ninja-build libhdf5-openmpi-dev libopenmpi-dev openmpi-bin python3-venv)

say() { printf '%s\n' "$*" >&2; }

missing_packages() {
  local package
  for package in "$@"; do
    if [[ $(dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null) != installed* ]]; then
      printf '%s\n' "$package"
    fi
  done
}

as_root() {
  if ((EUID == 0)); then
    "$@"
  elif ! command -v sudo >/dev/null; then
    return 1
  elif [[ -t 0 ]]; then
    sudo "$@"
  else
    sudo --non-interactive "$@"
  fi
}

apt_install() {
  local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=120)
  as_root true || return
  say "Installing $*"
  # One broken source fails the update, yet the others may hold all that is needed.
  as_root "${apt[@]}" update >&2 || true
  as_root "${apt[@]}" install --yes --no-install-recommends "$@" >/dev/null
}

# Installs what is missing of both lists. Fails only if a required package stays missing.
install_packages() {
  if ! command -v dpkg-query >/dev/null; then
    say "This is not Debian or Ubuntu, so CMake will name any library that is missing."
    return
  fi
  local missing required
  mapfile -t missing < <(missing_packages "${required_packages[@]}" "${optional_packages[@]}")
  if ((${#missing[@]} == 0)) || apt_install "${missing[@]}"; then return; fi

  say "These packages are missing and could not be installed. An administrator can run:"
  say "  apt-get install ${missing[*]}"
  mapfile -t required < <(missing_packages "${required_packages[@]}")
  if ((${#required[@]} > 0)); then
    say "Cannot go on without: ${required[*]}"
    return 1
  fi
  say "All of them are optional, so going on without them."
}

# configure PRESET [CMAKE_ARGUMENT]...
configure() {
  # The variable, unlike -G, leaves an existing build directory with its own generator.
  if command -v ninja >/dev/null; then export CMAKE_GENERATOR=${CMAKE_GENERATOR:-Ninja}; fi
  cmake -S "$root" --log-level=WARNING --preset "$@" >/dev/null
}

# install_python EXTRA: puts postprocess/ into .venv, unless it is up to date. EXTRA may be empty.
install_python() (
  local extra=$1 stamp=$venv/installed-${1:-base} wanted
  exec 9<"$root/postprocess/pyproject.toml"
  if command -v flock >/dev/null; then flock 9 || true; fi # two scripts may get here at once
  wanted=$(cksum "$root/postprocess/pyproject.toml")  # has the path too, since a venv cannot move
  if [[ -f $stamp && $(<"$stamp") == "$wanted" ]]; then return; fi
  say "Installing the Python package into $venv"
  python3 -m venv "$venv" >&2 &&
    "$venv/bin/python" -m pip install --quiet --disable-pip-version-check --no-compile \
      --editable "$root/postprocess${extra:+[$extra]}" >&2 &&
    printf '%s\n' "$wanted" >"$stamp"
)
