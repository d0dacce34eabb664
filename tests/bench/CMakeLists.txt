find_library(FLINT_LIBRARY flint REQUIRED)
find_library(NTL_LIBRARY ntl REQUIRED)
find_library(GMP_LIBRARY gmp REQUIRED)

function(modlift_add_bench name)
  add_executable(${name} ${ARGN})
  target_link_libraries(${name} PRIVATE modlift_compiled modlift::threads modlift_warnings ${FLINT_LIBRARY} ${NTL_LIBRARY}
                                        ${GMP_LIBRARY})
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}" UNITY_BUILD ON
                                           UNITY_BUILD_BATCH_SIZE 0)
endfunction()

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
foreach(source IN LISTS sources)
  cmake_path(GET source STEM name)
  modlift_add_bench(${name} ${source})
endforeach()

file(GLOB sources CONFIGURE_DEPENDS race/*.cpp)
modlift_add_bench(race ${sources})
