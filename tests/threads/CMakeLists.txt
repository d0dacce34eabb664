add_executable(threads_tests pool_test.cpp)
target_include_directories(threads_tests PRIVATE ..)
target_link_libraries(threads_tests PRIVATE modlift::threads modlift_warnings GTest::gtest_main)
add_test(NAME threads COMMAND threads_tests --gtest_brief=1)
