# The language level, warnings and sanitizers that every target of the project is built with.
function(sidehush_target_options target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF POSITION_INDEPENDENT_CODE ON
                        UNITY_BUILD_BATCH_SIZE 0)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wconversion -Wshadow
                         -fno-semantic-interposition $<$<BOOL:${SIDEHUSH_WERROR}>:-Werror>)
  # g++ 12 reports overlaps inside std::string that are not there.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>)
  target_compile_definitions(${target} PRIVATE SIDEHUSH_VERSION="${PROJECT_VERSION}")
  target_link_libraries(${target} PRIVATE fmt::fmt $<BUILD_INTERFACE:sidehush_header_libraries>)
  if(SIDEHUSH_SANITIZE)
    target_compile_options(${target} PRIVATE -fsanitize=address,undefined -fno-sanitize-recover=all)
    target_link_options(${target} PUBLIC -fsanitize=address,undefined)
  endif()
endfunction()

# The static library sidehush_<name>, from every source file in the layer's folder.
# Further arguments go to target_link_libraries.
function(sidehush_layer name)
  set(root "${PROJECT_SOURCE_DIR}/src")
  if(name STREQUAL "samplers")
    set(root "${PROJECT_SOURCE_DIR}/samplers")
  endif()
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS "${root}/sidehush/${name}/*.cpp")
  add_library(sidehush_${name} STATIC ${sources})
  target_include_directories(sidehush_${name} PUBLIC $<BUILD_INTERFACE:${root}>)
  target_link_libraries(sidehush_${name} ${ARGN})
  sidehush_target_options(sidehush_${name})
endfunction()
