# The heavy pipelines, instantiated once for the program, the C library and the tests.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(modlift_compiled STATIC EXCLUDE_FROM_ALL ${sources})
target_include_directories(modlift_compiled PUBLIC ..)
target_link_libraries(modlift_compiled PUBLIC modlift::modlift PRIVATE modlift_warnings)

# Every file would compile its own copy of the kernels and the arithmetic on words, so they are compiled as two.
file(GLOB gcds CONFIGURE_DEPENDS gcd_*.cpp multivariate.cpp univariate.cpp)
set_source_files_properties(${sources} PROPERTIES UNITY_GROUP arithmetic)
set_source_files_properties(${gcds} PROPERTIES UNITY_GROUP gcds)
if(NOT CMAKE_UNITY_BUILD)
  set_target_properties(modlift_compiled PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
endif()
