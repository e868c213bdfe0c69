# shellcheck shell=bash
# Format, static analysis and types. Every tool runs, so that one pass shows all findings.
source .ci/common.sh

need_packages "${build_packages[@]}" "${test_packages[@]}" clang-format clang-tidy flake8 mypy shellcheck
configure "$scratch/build" -DSGN_NATIVE=OFF
python=$(python_with flake8,mypy,numpy)
mapfile -t c_files < <(find include src tests examples -name '*.[ch]')

status=0
clang-format --dry-run --Werror "${c_files[@]}" || status=1
printf '%s\n' "${c_files[@]}" | grep '\.c$' |
  xargs -n 1 -P "$(nproc)" clang-tidy -p "$scratch/build" --quiet --extra-arg=-Wno-unknown-warning-option 2>&1 |
  sed '/ warnings\? generated\.$/d' || status=1
"$python" -m flake8 || status=1
"$python" -m mypy || status=1
grep -lE '^#(!.*sh$| shellcheck shell)' scripts/* .ci/* | xargs shellcheck -x || status=1
exit $status
