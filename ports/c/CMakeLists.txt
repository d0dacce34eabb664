# The archive holds the pipelines too, so that a user links one file.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(modlift_c STATIC ${sources} $<TARGET_OBJECTS:modlift_compiled>)
target_include_directories(modlift_c PRIVATE include ..)
target_compile_definitions(modlift_c PRIVATE MODLIFT_C_VERSION="${PROJECT_VERSION}")

# Its users need not compile C++, so they are given the run-time libraries, and none of the C++ targets.
set(runtime ${CMAKE_CXX_IMPLICIT_LINK_LIBRARIES})
list(FILTER runtime INCLUDE REGEX "^(stdc\\+\\+|c\\+\\+|m)$")
list(TRANSFORM runtime PREPEND -l)
target_link_libraries(modlift_c PRIVATE modlift_compiled modlift::threads modlift_warnings)
set_property(TARGET modlift_c PROPERTY INTERFACE_LINK_LIBRARIES ${runtime} ${CMAKE_THREAD_LIBS_INIT})

# The files are small beside the headers that they share, so they are compiled as one.
set_target_properties(modlift_c PROPERTIES OUTPUT_NAME modlift UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
modlift_publish(c)
