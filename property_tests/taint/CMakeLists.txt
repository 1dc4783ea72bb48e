# Checks on the optimised library that cannot share a process with the sanitizers.
find_program(VALGRIND valgrind REQUIRED)

foreach(name taint memory)
  add_executable(${name}_tests ${name}_test.cpp)
  set_target_properties(${name}_tests PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/tests")
  target_link_libraries(${name}_tests PRIVATE test_support sidehush_mechanisms)
  sidehush_target_options(${name}_tests)
  target_compile_options(${name}_tests PRIVATE -Og)
endforeach()

add_test(NAME memory COMMAND memory_tests)
# The tests count valgrind's reports themselves, because some of them must cause reports.
add_test(NAME taint COMMAND "${VALGRIND}" --quiet --error-limit=no
         "--suppressions=${CMAKE_CURRENT_SOURCE_DIR}/reveal.supp" $<TARGET_FILE:taint_tests>)
