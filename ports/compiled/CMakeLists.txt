# The heavy pipelines, instantiated once for the program, the C library and the tests.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(modlift_compiled STATIC EXCLUDE_FROM_ALL ${sources})
target_include_directories(modlift_compiled PUBLIC ..)
target_link_libraries(modlift_compiled PUBLIC modlift::modlift PRIVATE modlift_warnings)
