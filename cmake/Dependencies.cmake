find_package(PkgConfig REQUIRED)
pkg_check_modules(GMPXX REQUIRED IMPORTED_TARGET GLOBAL gmpxx)
pkg_check_modules(MPFR REQUIRED IMPORTED_TARGET GLOBAL mpfr)
pkg_check_modules(SODIUM REQUIRED IMPORTED_TARGET GLOBAL libsodium)
find_package(Threads REQUIRED)
find_package(OpenSSL 3 REQUIRED COMPONENTS Crypto)
find_package(absl REQUIRED)
find_package(fmt REQUIRED)

# Header-only, and used by source files alone: consumers of the installed package need none of these.
add_library(sidehush_header_libraries INTERFACE)
foreach(header boost/math/distributions/beta.hpp protozero/varint.hpp CLI/CLI.hpp nlohmann/json.hpp
        fast_float/fast_float.h)
  string(MAKE_C_IDENTIFIER "SIDEHUSH_PATH_OF_${header}" variable)
  find_path(${variable} ${header} REQUIRED)
  mark_as_advanced(${variable})
  target_include_directories(sidehush_header_libraries SYSTEM INTERFACE "${${variable}}")
endforeach()
