# The console sessions on these pages are replayed against the program.
file(GLOB pages CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/README.md ${PROJECT_SOURCE_DIR}/docs/*.md *.md)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${pages})
if(WIN32)
  list(FILTER pages EXCLUDE REGEX "/posix\\.md$")
endif()
foreach(page IN LISTS pages)
  file(STRINGS ${page} sessions REGEX "^```console$")
  if(sessions)
    cmake_path(GET page STEM name)
    add_test(NAME cli_${name} COMMAND sh ${CMAKE_CURRENT_SOURCE_DIR}/replay.sh ${page}
                                      ${CMAKE_CROSSCOMPILING_EMULATOR} $<TARGET_FILE:modlift_cli>)
  endif()
endforeach()

if(NOT CMAKE_CROSSCOMPILING)
  add_test(NAME cli_batches COMMAND sh ${CMAKE_CURRENT_SOURCE_DIR}/batches.sh $<TARGET_FILE:modlift_cli>
                                    $<TARGET_FILE:modlift_cli>)
endif()
