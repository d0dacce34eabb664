if(MODLIFT_BOARD)
  add_subdirectory(cortex-m)
  return()
endif()

if(CMAKE_CROSSCOMPILING)
  set(MODLIFT_GOOGLETEST_SOURCES /usr/src/googletest CACHE PATH "GoogleTest's sources, to build for the target")
  set(BUILD_GMOCK OFF)
  set(INSTALL_GTEST OFF)
  add_subdirectory(${MODLIFT_GOOGLETEST_SOURCES} googletest EXCLUDE_FROM_ALL SYSTEM)
  target_compile_options(gtest PRIVATE -O0)
  target_compile_options(gtest_main PRIVATE -O0)
else()
  find_package(GTest REQUIRED)
endif()

# Most of a test file's compile time goes on its headers, so each suite is compiled as one file. Names at
# namespace scope must therefore differ between its files.
foreach(suite IN ITEMS modarith poly gcd hensel exhaustion)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${suite}/*.cpp)
  if(NOT sources)
    continue()
  endif()
  add_executable(${suite}_tests ${sources})
  set_target_properties(${suite}_tests PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  target_include_directories(${suite}_tests PRIVATE .)
  target_compile_definitions(${suite}_tests PRIVATE MODLIFT_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_compile_options(${suite}_tests PRIVATE $<$<CONFIG:Release>:-O1>)
  # Under the sanitizers, GCC 12 takes the unused limbs of a small cpp_int for uninitialised reads.
  target_compile_options(${suite}_tests PRIVATE $<$<AND:$<CONFIG:Debug>,$<CXX_COMPILER_ID:GNU>>:-Wno-maybe-uninitialized>)
  target_link_libraries(${suite}_tests PRIVATE $<IF:$<STREQUAL:${suite},modarith>,modlift::modarith,modlift_compiled>
                                               modlift_warnings GTest::gtest_main Threads::Threads)
  add_test(NAME ${suite} COMMAND ${suite}_tests --gtest_brief=1)
endforeach()

if(WIN32)
  add_subdirectory(mingw)
endif()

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

# These do not depend on the target or on the flags, so one native configuration is enough.
if(MODLIFT_TEST_EACH_HEADER OR (NOT CMAKE_CROSSCOMPILING AND CMAKE_BUILD_TYPE STREQUAL "Release"))
  add_subdirectory(headers)
endif()
if(NOT CMAKE_CROSSCOMPILING AND CMAKE_BUILD_TYPE STREQUAL "Release")
  add_subdirectory(gmp)
  add_subdirectory(manual)
  add_subdirectory(mistakes)
  if(TARGET modlift_cli AND CMAKE_SYSTEM_PROCESSOR STREQUAL "x86_64")
    add_subdirectory(dispatch)
  endif()
endif()
