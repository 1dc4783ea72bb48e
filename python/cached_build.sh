# shellcheck shell=bash
# Lets a build of the Python package take the C++ objects that `./dev build` left in ccache.
# For that, the flags must be the same, and so must the paths relative to CCACHE_BASEDIR.

# with_cached_build FOLDER COMMAND...: FOLDER is above the sources that the command builds.
with_cached_build() {
  CCACHE_BASEDIR=$1 CXX=${CXX:-c++} SKBUILD_BUILD_DIR=build \
    CMAKE_ARGS="-DCMAKE_CXX_COMPILER_LAUNCHER=ccache -DSIDEHUSH_WERROR=ON ${CMAKE_ARGS:-}" "${@:2}"
}
