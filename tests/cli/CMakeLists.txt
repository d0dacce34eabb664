# Each page holds console sessions, which are replayed against the program.
foreach(page IN ITEMS README.md docs/command-line.md tests/cli/behaviour.md)
  cmake_path(GET page STEM name)
  add_test(NAME cli_${name} COMMAND sh ${CMAKE_CURRENT_SOURCE_DIR}/replay.sh ${PROJECT_SOURCE_DIR}/${page}
                                    ${CMAKE_CROSSCOMPILING_EMULATOR} $<TARGET_FILE:modlift_cli>)
endforeach()
