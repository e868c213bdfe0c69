# shellcheck shell=bash
# The benchmark drivers in their quick modes, and the 1D laboratory cases if SGN_DATA names a folder of measurements.
source .ci/common.sh

need_packages "${build_packages[@]}" "${test_packages[@]}"
scripts/build
python=$(python_with matplotlib,netCDF4,scipy)

"$python" benchmarks/paper.py --quick --output "$scratch/paper"
"$python" benchmarks/speed.py --quick --output "$scratch/speed"
"$python" benchmarks/accuracy.py --quick --output "$scratch/accuracy"
if [[ -d ${SGN_DATA:-} ]]; then
  "$python" benchmarks/validation.py "$SGN_DATA" --1d --output "$scratch/validation"
else
  echo "SGN_DATA names no folder of measurements, so the laboratory cases were not run."
fi
