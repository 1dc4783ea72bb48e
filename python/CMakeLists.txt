# The native parts of the Python package. pyproject.toml builds them through scikit-build-core.
find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS native/*.cpp)
nanobind_add_module(_native NB_SUPPRESS_WARNINGS PROTECT_STACK ${sources})
sidehush_target_options(_native)
set_target_properties(_native nanobind-static-ps PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
target_link_libraries(_native PRIVATE sidehush_report PkgConfig::SODIUM)
# Another extension in the process may hold its own copy of a library that this one uses.
target_link_options(_native PRIVATE LINKER:--exclude-libs,ALL)

install(TARGETS _native DESTINATION sidehush)
install(TARGETS sidehush_cli DESTINATION _sidehush_command)
if(SIDEHUSH_NOTICES)  # Set by build_wheel.sh.
  install(DIRECTORY "${SIDEHUSH_NOTICES}/" DESTINATION "${SKBUILD_METADATA_DIR}/licenses/bundled")
endif()
