# These build with flags of their own, so one native configuration is enough.
if(CMAKE_CROSSCOMPILING OR NOT CMAKE_BUILD_TYPE STREQUAL "Release")
  return()
endif()

set(ways fetch_content include_flags)
if(MODLIFT_INSTALL AND TARGET modlift_cli AND TARGET modlift_c)
  list(APPEND ways installed)
endif()

foreach(way IN LISTS ways)
  add_test(NAME consumer_${way}
           COMMAND ${CMAKE_COMMAND} -E env CMAKE=${CMAKE_COMMAND} CPACK=${CMAKE_CPACK_COMMAND}
                   CTEST=${CMAKE_CTEST_COMMAND} CXX=${CMAKE_CXX_COMPILER} CMAKE_GENERATOR=${CMAKE_GENERATOR}
                   C_EXAMPLE=${PROJECT_BINARY_DIR}/tests/c/example.c
                   sh ${CMAKE_CURRENT_SOURCE_DIR}/run.sh ${way} ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR})
endforeach()
