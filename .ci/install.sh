# shellcheck shell=bash
# Proves both ways of installing, away from the checkout: from a clone of the last commit into a prefix, and from the
# Debian package. This installs the package sgn on the machine, and removes it again.
source .ci/common.sh

need_packages git binutils gdal-bin
((EUID == 0)) || fail "Installing the Debian package needs root"
cd "$scratch" || exit

# prove PREFIX: the main job runs and plots, the library exports its API alone, and outside projects link to it.
prove() (
  prefix=$1
  cd "$(mktemp -d -p "$scratch")" || exit
  mpiexec -n 2 "$prefix/bin/sgn" run "$prefix/share/sgn/options/bump_2d.opts" -sgn_n 96,96 -ts_max_time 0.8 \
    -sgn_output bump.nc
  "$prefix/bin/sgn-plot" bump.nc -o bump.png
  grep -q PNG bump.png
  for page in sgn sgn-plot; do grep -q '^\.SH OPTIONS' "$prefix/share/man/man1/$page.1"; done
  "$prefix/bin/sgn" run "$prefix/share/sgn/options/dingemans.opts" -ts_max_time 1 # reads a file beside the case
  gdal_create -outsize 8 8 -ot Float32 -burn -10 -a_srs EPSG:3857 -a_ullr 0 800 800 0 bed.tif # needs the GDAL module
  "$prefix/bin/sgn" run -sgn_depth_file bed.tif -sgn_n 8,8 -ts_max_time 1
  python_path=$prefix/share/sgn/python
  [[ $prefix != /usr ]] || python_path=
  PYTHONPATH=$python_path /usr/bin/python3 "$root/.ci/python_case.py" "$prefix"

  export PKG_CONFIG_PATH=$prefix/lib/pkgconfig
  library=$(pkg-config --variable=libdir sgn)/libsgn.so
  objdump -p "$library" | grep 'SONAME *libsgn\.so\.[0-9]'
  diff <(sed -n 's/^SGN_EXTERN [A-Za-z]* \(SGN[A-Za-z]*\)(.*/\1/p' "$prefix/include/sgn.h" | sort) \
    <(nm -D --defined-only --format=just-symbols "$library" | sort)

  read -ra flags <<<"$(pkg-config --cflags --libs sgn)"
  cc "$prefix/share/sgn/examples/shoaling.c" "${flags[@]}" -o shoaling
  ./shoaling

  cmake -S "$prefix/share/sgn/examples" -B examples -G Ninja -DCMAKE_PREFIX_PATH="$prefix" --log-level=WARNING
  cmake --build examples
  examples/shoaling
  mpiexec -n 2 examples/operators
)

git -c advice.detachedHead=false clone -q "file://$root" clone
clone/scripts/demo
grep -q PNG clone/build/demo/bump_2d.png
cmake --install clone/build --prefix "$scratch/prefix" >/dev/null
clone/scripts/package
mv clone/build-package/sgn_*.deb sgn.deb
rm -rf clone

prove "$scratch/prefix"

depends=$(dpkg-deb --field sgn.deb Depends)
for name in libpetsc libslepc libfftw3-mpi libnetcdf libgdal libopenmpi python3-matplotlib; do
  [[ $depends == *"$name"* ]] || fail "The package does not depend on $name: $depends"
done
trap 'dpkg --purge sgn; rm -rf "$scratch"' EXIT
dpkg --install sgn.deb
prove /usr
