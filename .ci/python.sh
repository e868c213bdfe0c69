# shellcheck shell=bash
# Installs the Python package of the last commit away from the checkout, from a wheel and from a git URL, and runs a
# case with each. It needs no network: the environments see Debian's packages.
source .ci/common.sh

need_packages "${build_packages[@]}" "${wheel_packages[@]}"
[[ -n ${SGN_BUILD:-} ]] || scripts/build
cmake --install "${SGN_BUILD:-build}" --prefix "$scratch/prefix" >/dev/null
cd "$scratch" || exit
unset PYTHONPATH SGN_LIBRARY
offline=(--quiet --no-index --no-build-isolation --disable-pip-version-check)

# prove NAME SOURCE
prove() {
  /usr/bin/python3 -m venv --system-site-packages --without-pip "$1"
  "$1/bin/python" -m pip install "${offline[@]}" --no-deps --ignore-installed "$2"
  PATH=$scratch/prefix/bin:$PATH "$1/bin/python" "$root/.ci/python_case.py" "$1"
  "$1/bin/sgn-plot" python.nc -o "$1.png"
  grep -q PNG "$1.png"
}

git -c advice.detachedHead=false clone -q "file://$root" clone
/usr/bin/python3 -m pip wheel "${offline[@]}" --no-deps --wheel-dir wheels ./clone
rm -rf clone
prove from-wheel wheels/sgn-*.whl
prove from-git "git+file://$root"

if SGN_LIBRARY=$scratch/absent.so from-wheel/bin/python -c 'import sgn; sgn.run(sgn_n=8)' 2>missing.txt; then
  fail "A run succeeded without the library"
fi
grep -q 'LibraryError: this package needs the library libsgn' missing.txt || fail "$(cat missing.txt)"
