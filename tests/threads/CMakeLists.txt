add_executable(threads_tests pool_test.cpp results_test.cpp)
set_target_properties(threads_tests PROPERTIES UNITY_BUILD ON)
target_include_directories(threads_tests PRIVATE ..)
target_link_libraries(threads_tests PRIVATE modlift::threads modlift_compiled modlift_warnings GTest::gtest_main)
add_test(NAME threads COMMAND threads_tests --gtest_brief=1)

# ThreadSanitizer cannot see the locks inside the OpenMP run-time library.
string(TOUPPER "${CMAKE_BUILD_TYPE}" type)
if(NOT CMAKE_CROSSCOMPILING AND NOT "${CMAKE_CXX_FLAGS} ${CMAKE_CXX_FLAGS_${type}}" MATCHES "sanitize=thread")
  find_package(OpenMP COMPONENTS CXX)
  target_link_libraries(threads_tests PRIVATE $<TARGET_NAME_IF_EXISTS:OpenMP::OpenMP_CXX>)
endif()

# The manual's example, built from the page itself, with the pipelines that are compiled already.
if(NOT CMAKE_CROSSCOMPILING)
  set(page ${PROJECT_SOURCE_DIR}/docs/hpc.md)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${page})
  file(READ ${page} text)
  string(REGEX MATCH "```cpp\n([^`]*)```" example "${text}")
  file(CONFIGURE OUTPUT example.cpp CONTENT "#include <compiled/gcd.hpp>\n@CMAKE_MATCH_1@" @ONLY)
  add_executable(manual_hpc ${CMAKE_CURRENT_BINARY_DIR}/example.cpp)
  target_link_libraries(manual_hpc PRIVATE modlift::threads modlift_compiled modlift_warnings)
  add_test(NAME manual_hpc COMMAND manual_hpc)
endif()
