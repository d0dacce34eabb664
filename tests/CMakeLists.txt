if(MODLIFT_BOARD)
  add_subdirectory(cortex-m)
  return()
endif()

find_package(GTest REQUIRED)
find_package(Threads REQUIRED)

foreach(module IN ITEMS modarith poly gcd hensel)
  file(GLOB sources CONFIGURE_DEPENDS ${module}/*.cpp)
  if(NOT sources)
    continue()
  endif()
  add_executable(${module}_tests ${sources})
  target_include_directories(${module}_tests PRIVATE .)
  target_compile_definitions(${module}_tests PRIVATE MODLIFT_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_link_libraries(${module}_tests PRIVATE modlift::${module} modlift_warnings GTest::gtest_main
                                                Threads::Threads)
  if(module MATCHES "poly|gcd|hensel")
    target_link_libraries(${module}_tests PRIVATE modlift_compiled)
  endif()
  add_test(NAME ${module} COMMAND ${module}_tests --gtest_brief=1)
endforeach()

# Checks that the entry headers compile under the given flags.
function(modlift_add_header_test name)
  add_test(NAME headers_${name}
           COMMAND ${CMAKE_CXX_COMPILER} -std=c++20 -fsyntax-only ${ARGN}
                   "$<TARGET_PROPERTY:modlift_warnings,INTERFACE_COMPILE_OPTIONS>"
                   "-I$<JOIN:$<TARGET_PROPERTY:modlift_modlift,INTERFACE_INCLUDE_DIRECTORIES>,;-I>"
                   ${CMAKE_CURRENT_SOURCE_DIR}/headers.cpp
           COMMAND_EXPAND_LISTS)
endfunction()
modlift_add_header_test(without_exceptions -fno-exceptions -fno-rtti)
modlift_add_header_test(without_boost -DMODLIFT_NO_BOOST)

add_subdirectory(threads)
add_subdirectory(consumers)

if(TARGET modlift_c)
  add_subdirectory(c)
endif()

if(MODLIFT_BUILD_MPI)
  add_subdirectory(mpi)
endif()

if(TARGET modlift_cli)
  add_subdirectory(cli)
endif()

option(MODLIFT_BUILD_FUZZERS "Build the libFuzzer targets, which need Clang" OFF)
if(MODLIFT_BUILD_FUZZERS)
  add_subdirectory(fuzz)
endif()

# The README's C++ example, built from the page itself.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/README.md)
file(READ ${PROJECT_SOURCE_DIR}/README.md readme)
string(REGEX MATCH "```cpp\n([^`]*)```" example "${readme}")
file(CONFIGURE OUTPUT readme_example.cpp CONTENT "@CMAKE_MATCH_1@" @ONLY)
add_executable(readme_example ${CMAKE_CURRENT_BINARY_DIR}/readme_example.cpp)
target_link_libraries(readme_example PRIVATE modlift::modlift modlift_warnings)
add_test(NAME readme_example COMMAND readme_example)
set_tests_properties(readme_example PROPERTIES PASS_REGULAR_EXPRESSION "^x \\+ y\n$")
