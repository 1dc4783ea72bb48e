include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(package_folder "${CMAKE_INSTALL_LIBDIR}/cmake/sidehush")
set(libraries samplers accounting mechanisms containers wire aggregation audit io)
list(TRANSFORM libraries PREPEND sidehush_)
install(TARGETS sidehush ${libraries} EXPORT sidehush INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY samplers/sidehush src/sidehush TYPE INCLUDE FILES_MATCHING PATTERN "*.hpp"
        PATTERN cli EXCLUDE PATTERN experiments EXCLUDE PATTERN report EXCLUDE)
install(EXPORT sidehush NAMESPACE sidehush:: FILE sidehushTargets.cmake DESTINATION ${package_folder})
# A program written against one release keeps working with every later one.
write_basic_package_version_file(sidehushConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/sidehushConfig.cmake cmake/LinkedLibraries.cmake
        "${PROJECT_BINARY_DIR}/sidehushConfigVersion.cmake" DESTINATION ${package_folder})
install(FILES LICENSE TYPE DOC RENAME copyright)
install(FILES README.md TYPE DOC)
install(DIRECTORY docs spec TYPE DOC)

if(SIDEHUSH_COMMAND)
  install(TARGETS sidehush_cli)
  # Installs, as <folder>/<name>, what the command prints for the further arguments.
  function(sidehush_install_output folder name)
    set(file "${PROJECT_BINARY_DIR}/share/${name}")
    file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/share")
    add_custom_command(OUTPUT "${file}" COMMAND sidehush_cli ${ARGN} > "${file}" DEPENDS sidehush_cli)
    add_custom_target(sidehush_share_${name} ALL DEPENDS "${file}")
    install(FILES "${file}" DESTINATION "${folder}")
  endfunction()
  sidehush_install_output("${CMAKE_INSTALL_MANDIR}/man1" sidehush.1 manual)
  sidehush_install_output("${CMAKE_INSTALL_DATADIR}/bash-completion/completions" sidehush completion bash)
  sidehush_install_output("${CMAKE_INSTALL_DATADIR}/zsh/vendor-completions" _sidehush completion zsh)
  sidehush_install_output("${CMAKE_INSTALL_DATADIR}/fish/vendor_completions.d" sidehush.fish completion fish)
endif()

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The sidehush developers")
  set(CPACK_PACKAGE_DESCRIPTION "The sidehush command, and the C++ library with its CMake package.")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  # What LinkedLibraries.cmake looks for. The command's own libraries are found by dpkg-shlibdeps.
  set(CPACK_DEBIAN_PACKAGE_DEPENDS
      "pkg-config, libgmp-dev, libmpfr-dev, libsodium-dev, libssl-dev, libabsl-dev, libfmt-dev")
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS "catch2, librapidcheck-dev")
  include(CPack)
endif()
