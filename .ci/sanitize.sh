# shellcheck shell=bash
# The tests under the address and undefined-behaviour sanitizers.
source .ci/common.sh

need_packages "${build_packages[@]}" "${test_packages[@]}"
export SGN_BUILD=$root/build-sanitize
configure "$SGN_BUILD" -DSGN_SANITIZE=ON -DCMAKE_BUILD_TYPE=RelWithDebInfo
compile "$SGN_BUILD" all
pytest=("$(python_with pytest,xdist)" -m pytest -q -n 2)

# No test expects this status. Leak checks need the slow unwinder, to see through MPI's frames, so they are made
# on one rank and without the long sweeps.
export UBSAN_OPTIONS=exitcode=99:print_stacktrace=1 LSAN_OPTIONS=suppressions=$root/.ci/leaks.supp
ASAN_OPTIONS=exitcode=99:fast_unwind_on_malloc=0 "${pytest[@]}" tests/test_unit.py \
  -k '-1] and not petsc_types and not scales'
ASAN_OPTIONS=exitcode=99:detect_leaks=0 "${pytest[@]}" tests/test_unit.py -k 'unit and -2]'

# A refused run exits without freeing, so the end-to-end tests go without leak checks. The long runs that only
# measure accuracy are left out, and so is the Python package, since Python cannot load a sanitized library.
long='thousands at_most_15 hides_below thacker film jump_conditions cliffs ten_cells ritter long_wave_law blow_up'
long+=' jonswap ten_wavelengths random_fields level_off mannings_law warm_start_on translating waves_that_shorten'
ASAN_OPTIONS=exitcode=99:detect_leaks=0 "${pytest[@]}" --ignore tests/test_unit.py --ignore tests/test_configure.py \
  --ignore-glob 'tests/test_plot*' --ignore-glob 'tests/test_*accuracy.py' --ignore tests/test_python.py \
  --deselect tests/test_converge.py::test_python_and_the_plot --deselect tests/test_converge.py::test_bad_input \
  -k "not (${long// / or })"
