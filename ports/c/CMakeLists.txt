file(GLOB sources CONFIGURE_DEPENDS *.cpp)
set(all_rings integers rationals number_fields modular galois_fields)

if(hosted)
  # The archive holds the pipelines too, so that a user links one file.
  add_library(modlift_c STATIC ${sources} $<TARGET_OBJECTS:modlift_compiled>)
  target_link_libraries(modlift_c PRIVATE modlift_compiled modlift::threads)
  set(rings ${all_rings})

  # Its users need not compile C++, so they are given the run-time libraries, and none of the C++ targets.
  set(runtime ${CMAKE_CXX_IMPLICIT_LINK_LIBRARIES})
  list(FILTER runtime INCLUDE REGEX "^(stdc\\+\\+|c\\+\\+|m)$")
  list(TRANSFORM runtime PREPEND -l)
else()
  set(MODLIFT_C_BITS 256 CACHE STRING "The width of the bare-metal C library's integers, above 128")
  set(MODLIFT_C_RINGS integers CACHE STRING "Its rings, from: ${all_rings}")
  set(MODLIFT_C_WITHOUT "" CACHE STRING "Its calls to leave uncompiled, from: calculus;elimination;factor;fraction;lifting")
  set(rings ${MODLIFT_C_RINGS})
  foreach(part IN LISTS MODLIFT_C_WITHOUT)
    list(REMOVE_ITEM sources ${CMAKE_CURRENT_SOURCE_DIR}/${part}.cpp)
  endforeach()

  # With a section for each function, an image keeps only the calls that it makes.
  add_library(modlift_c STATIC ${sources})
  target_link_libraries(modlift_c PRIVATE modlift::modlift)
  target_include_directories(modlift_c PRIVATE ../compiled/include)
  target_compile_definitions(modlift_c PRIVATE MODLIFT_BARE_METAL=1 MODLIFT_C_BITS=${MODLIFT_C_BITS})
  target_compile_options(modlift_c PRIVATE -ffunction-sections -fdata-sections)
endif()

set(unknown ${rings})
list(REMOVE_ITEM unknown ${all_rings})
if(unknown OR NOT rings)
  message(FATAL_ERROR "MODLIFT_C_RINGS must list some of: ${all_rings}")
endif()
foreach(ring IN LISTS all_rings)
  string(TOUPPER ${ring} name)
  if(ring IN_LIST rings)
    target_compile_definitions(modlift_c PRIVATE MODLIFT_C_HAS_${name}=true)
  else()
    target_compile_definitions(modlift_c PRIVATE MODLIFT_C_HAS_${name}=false)
  endif()
endforeach()

target_include_directories(modlift_c PRIVATE include ..)
target_compile_definitions(modlift_c PRIVATE MODLIFT_C_VERSION="${PROJECT_VERSION}")
target_link_libraries(modlift_c PRIVATE modlift_warnings)
set_property(TARGET modlift_c PROPERTY INTERFACE_LINK_LIBRARIES ${runtime} ${CMAKE_THREAD_LIBS_INIT})

# The files are small beside the headers that they share, so they are compiled as one.
set_target_properties(modlift_c PROPERTIES OUTPUT_NAME modlift UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
modlift_publish(c)
