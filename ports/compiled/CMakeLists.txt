# The heavy pipelines, instantiated once for users, the program, the C library and the tests.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
file(GLOB poly_sources integers.cpp poly.cpp)
file(GLOB gcd_sources CONFIGURE_DEPENDS gcd_*.cpp fractions.cpp resultant.cpp)
if(MODLIFT_COMPILED_UP_TO STREQUAL "poly")
  set(sources ${poly_sources})
  set(left_out GCD HENSEL)
elseif(MODLIFT_COMPILED_UP_TO STREQUAL "gcd")
  set(sources ${poly_sources} ${gcd_sources})
  set(left_out HENSEL)
elseif(NOT MODLIFT_COMPILED_UP_TO STREQUAL "hensel")
  message(FATAL_ERROR "MODLIFT_COMPILED_UP_TO must be poly, gcd or hensel")
endif()
if(left_out AND (NOT headers_only OR MODLIFT_BUILD_TESTS OR MODLIFT_BUILD_BENCH))
  message(FATAL_ERROR "The programs, the C library and the tests need MODLIFT_COMPILED_UP_TO=hensel")
endif()
list(TRANSFORM left_out PREPEND MODLIFT_DETAIL_UNCOMPILED_)

add_library(modlift_compiled STATIC ${sources})
target_include_directories(modlift_compiled PRIVATE include)
target_compile_definitions(modlift_compiled PUBLIC MODLIFT_COMPILED ${left_out})
target_link_libraries(modlift_compiled PUBLIC modlift::modlift PRIVATE $<BUILD_INTERFACE:modlift_warnings>)

# A user's debug build is to run at full speed. Only this project's own debug presets debug the pipelines.
if(NOT PROJECT_IS_TOP_LEVEL OR NOT CMAKE_BUILD_TYPE STREQUAL "Debug")
  target_compile_options(modlift_compiled PRIVATE "$<$<OR:$<CONFIG:Debug>,$<CONFIG:>>:-O2;-DNDEBUG>")
endif()

# With the headers alone, it is built only if something links it.
if(headers_only)
  set_target_properties(modlift_compiled PROPERTIES EXCLUDE_FROM_ALL ON)
  set(MODLIFT_INSTALL OFF)
endif()
modlift_publish(compiled)

# Every file would compile its own copy of the kernels and the arithmetic on words, so they are compiled as two.
file(GLOB gcds CONFIGURE_DEPENDS gcd_*.cpp multivariate.cpp univariate.cpp)
set_source_files_properties(${sources} PROPERTIES UNITY_GROUP arithmetic)
set_source_files_properties(${gcds} PROPERTIES UNITY_GROUP gcds)
if(NOT CMAKE_UNITY_BUILD)
  set_target_properties(modlift_compiled PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
endif()
