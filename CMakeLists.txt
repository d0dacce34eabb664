cmake_minimum_required(VERSION 3.25)
project(modlift VERSION 0.2.0 DESCRIPTION "Exact polynomial gcds, Hensel lifting and factoring" LANGUAGES CXX)

# A subproject or a bare-metal build gets the headers, and nothing else unless it asks.
string(COMPARE NOTEQUAL "${CMAKE_SYSTEM_NAME}" Generic hosted)
set(standalone OFF)
if(PROJECT_IS_TOP_LEVEL AND hosted)
  set(standalone ON)
endif()
option(MODLIFT_BUILD_PROGRAM "Build the modlift program" ${standalone})
option(MODLIFT_BUILD_C "Build the C library" ${standalone})
option(MODLIFT_BUILD_TESTS "Build the tests" ${standalone})
option(MODLIFT_BUILD_MPI "Build the MPI port" OFF)
option(MODLIFT_BUILD_BENCH "Build the benchmarks, which need FLINT and NTL" OFF)
option(MODLIFT_INSTALL "Add the install rules" ${standalone})
set(MODLIFT_COMPILED_UP_TO hensel CACHE STRING "The last module that modlift::compiled holds: poly, gcd or hensel")

# Headers alone install without a build, and then suit any processor.
set(headers_only ON)
if(MODLIFT_BUILD_PROGRAM OR MODLIFT_BUILD_C OR MODLIFT_BUILD_MPI)
  set(headers_only OFF)
endif()

if(MODLIFT_INSTALL)
  include(GNUInstallDirs)
endif()

# Offers the target modlift_<name> to users as modlift::<name>, with the headers in ./include if there are any.
function(modlift_publish name)
  add_library(modlift::${name} ALIAS modlift_${name})
  set_target_properties(modlift_${name} PROPERTIES EXPORT_NAME ${name})
  if(MODLIFT_INSTALL)
    set_property(GLOBAL APPEND PROPERTY MODLIFT_COMPONENTS ${name})
    install(TARGETS modlift_${name} EXPORT modlift INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
  endif()
  if(EXISTS "${CMAKE_CURRENT_SOURCE_DIR}/include")
    target_include_directories(modlift_${name} INTERFACE "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>")
    if(MODLIFT_INSTALL)
      install(DIRECTORY include/ TYPE INCLUDE)
    endif()
  endif()
endfunction()

# Declares the header-only modlift::<name>. Further arguments are what it builds on.
function(modlift_add_module name)
  add_library(modlift_${name} INTERFACE)
  target_compile_features(modlift_${name} INTERFACE cxx_std_20)
  target_link_libraries(modlift_${name} INTERFACE ${ARGN})
  modlift_publish(${name})
endfunction()

add_subdirectory(modarith)
add_subdirectory(poly)
add_subdirectory(gcd)
add_subdirectory(hensel)
modlift_add_module(modlift modlift::modarith modlift::poly modlift::gcd modlift::hensel)

# For what is compiled here. The library's targets pass no warning flags on to their users.
set(CMAKE_CXX_EXTENSIONS OFF)
add_library(modlift_warnings INTERFACE)
if(PROJECT_IS_TOP_LEVEL)
  target_compile_options(modlift_warnings INTERFACE -Wall -Wextra -Wconversion -Wshadow -Werror
                         $<$<STREQUAL:${CMAKE_SYSTEM_PROCESSOR},x86_64>:-Werror=psabi>)
endif()

if(hosted)
  find_package(Threads REQUIRED)
  add_subdirectory(ports/threads)
  add_subdirectory(ports/gmp)
  add_subdirectory(ports/compiled)
elseif(MODLIFT_BOARD)
  add_subdirectory(ports/cortex-m)
endif()

if(MODLIFT_BUILD_PROGRAM)
  add_subdirectory(ports/cli)
endif()

if(MODLIFT_BUILD_C)
  add_subdirectory(ports/c)
endif()

if(MODLIFT_BUILD_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI REQUIRED COMPONENTS CXX)
  add_subdirectory(ports/mpi)
endif()

if(MODLIFT_INSTALL)
  add_subdirectory(ports/package)
endif()

if(MODLIFT_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()

if(MODLIFT_BUILD_BENCH)
  add_subdirectory(tests/bench)
endif()
