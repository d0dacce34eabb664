cmake_minimum_required(VERSION 3.25)
project(modlift VERSION 0.1.0 DESCRIPTION "Exact polynomial gcds by modular methods" LANGUAGES CXX)

option(MODLIFT_BUILD_PROGRAM "Build the modlift program" ${PROJECT_IS_TOP_LEVEL})
option(MODLIFT_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(MODLIFT_BUILD_BENCH "Build the benchmark, which needs FLINT" OFF)

# Declares modlift::<name> for the headers in ./include. Further arguments are the modules below it.
function(modlift_add_module name)
  add_library(modlift_${name} INTERFACE)
  add_library(modlift::${name} ALIAS modlift_${name})
  target_include_directories(modlift_${name} INTERFACE "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>")
  target_compile_features(modlift_${name} INTERFACE cxx_std_20)
  target_link_libraries(modlift_${name} INTERFACE ${ARGN})
endfunction()

add_subdirectory(modarith)
add_subdirectory(poly)
add_subdirectory(gcd)
add_subdirectory(hensel)

add_library(modlift_modlift INTERFACE)
add_library(modlift::modlift ALIAS modlift_modlift)
target_link_libraries(modlift_modlift INTERFACE modlift::modarith modlift::poly modlift::gcd modlift::hensel)

# For the program and the tests. The library's targets pass no warning flags on to their users.
set(CMAKE_CXX_EXTENSIONS OFF)
add_library(modlift_warnings INTERFACE)
target_compile_options(modlift_warnings INTERFACE -Wall -Wextra -Wconversion -Wshadow -Werror -Werror=psabi)

if(NOT CMAKE_SYSTEM_NAME STREQUAL "Generic")
  find_package(Threads REQUIRED)
  add_subdirectory(ports/threads)
endif()

add_subdirectory(ports/compiled)

if(MODLIFT_BUILD_PROGRAM)
  add_subdirectory(ports/cli)
endif()

if(MODLIFT_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()

if(MODLIFT_BUILD_BENCH)
  add_subdirectory(tests/bench)
endif()
