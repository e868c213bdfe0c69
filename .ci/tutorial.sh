# shellcheck shell=bash
# Runs every sh block of the tutorial, in order, in a stand-in for the checkout.
source .ci/common.sh

need_packages gdal-bin
scripts/build
mkdir "$scratch/build"
ln -s "$root/build/sgn" "$root/build/sgn-plot" "$scratch/build"
awk '/^```/ { inside = $0 == "```sh"; next } inside' docs/tutorial.md >"$scratch/tutorial.sh"
grep -q '^sgn run' "$scratch/tutorial.sh" || fail "The tutorial has no commands"
cd "$scratch" || exit
bash -ex tutorial.sh
