# The table of commands is made from the file names: commands/NAME.cpp defines NAME_command().
file(GLOB command_files CONFIGURE_DEPENDS commands/*.cpp)
foreach(file ${command_files})
  cmake_path(GET file STEM name)
  string(APPEND declarations "Command ${name}_command();\n")
  string(APPEND calls "${name}_command(), ")
endforeach()
configure_file(all_commands.cpp.in all_commands.cpp @ONLY)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(sidehush_cli ${sources} ${command_files} "${CMAKE_CURRENT_BINARY_DIR}/all_commands.cpp")
set_target_properties(sidehush_cli PROPERTIES OUTPUT_NAME sidehush
                      RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
target_link_libraries(sidehush_cli PRIVATE sidehush_report)
sidehush_target_options(sidehush_cli)
# CLI11 is slow to optimise and runs once.
set_source_files_properties(parser.cpp PROPERTIES COMPILE_OPTIONS -O0 SKIP_UNITY_BUILD_INCLUSION ON)
