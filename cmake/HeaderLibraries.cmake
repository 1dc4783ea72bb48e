# Header-only, and used by source files alone: consumers of the installed package need none of these.
add_library(sidehush_header_libraries INTERFACE)
foreach(header boost/math/distributions/beta.hpp protozero/varint.hpp CLI/CLI.hpp nlohmann/json.hpp
        fast_float/fast_float.h)
  string(MAKE_C_IDENTIFIER "SIDEHUSH_PATH_OF_${header}" variable)
  find_path(${variable} ${header} REQUIRED)
  mark_as_advanced(${variable})
  target_include_directories(sidehush_header_libraries SYSTEM INTERFACE "${${variable}}")
endforeach()
