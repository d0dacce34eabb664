# A user's debug build. The compiler's part is tested with the headers.
add_executable(mistakes_tests stopped_test.cpp)
target_compile_options(mistakes_tests PRIVATE -O0 -UNDEBUG)
target_link_libraries(mistakes_tests PRIVATE modlift::compiled modlift_warnings GTest::gtest_main)
add_test(NAME mistakes COMMAND mistakes_tests --gtest_brief=1)
