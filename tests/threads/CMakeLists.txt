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
