# The extracted models, as the program that property_tests/model holds the C++ against.
# The proofs themselves are checked by tools/prove.py.
find_program(COQC coqc REQUIRED)
find_program(OCAMLFIND ocamlfind REQUIRED)

file(GLOB model_sources CONFIGURE_DEPENDS model/*.v extraction/*)
add_custom_command(OUTPUT sidehush-model
                   COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/extraction/build.sh"
                   DEPENDS ${model_sources}
                   COMMENT "Extracting the Coq models")
add_custom_target(sidehush_model DEPENDS sidehush-model)
