# shellcheck shell=bash
# The build with warnings as errors, and the test suite, which runs the examples and checks the option reference too.
source .ci/common.sh

scripts/build -DSGN_WERROR=ON
scripts/test
