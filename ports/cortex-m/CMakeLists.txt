add_library(modlift_board INTERFACE)
target_include_directories(modlift_board INTERFACE .)
target_link_directories(modlift_board INTERFACE .)
target_link_libraries(modlift_board INTERFACE modlift::modlift modlift_warnings)

# Builds <name>.elf, at the top of the build tree, for the toolchain's board. FLAGS apply to its start-up code too.
function(modlift_add_image name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" STACK "SOURCES;FLAGS")
  add_executable(${name} ${arg_SOURCES} ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/startup.cpp)
  target_link_libraries(${name} PRIVATE modlift_board)
  target_compile_options(${name} PRIVATE ${arg_FLAGS})
  if(arg_STACK)
    target_link_options(${name} PRIVATE LINKER:--defsym=stack_size=${arg_STACK})
  endif()
  target_link_options(${name} PRIVATE ${arg_FLAGS} -T${MODLIFT_BOARD}.ld)
  file(GLOB scripts ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/*.ld)
  set_target_properties(${name} PROPERTIES SUFFIX .elf RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}"
                                           LINK_DEPENDS "${scripts}")
endfunction()

modlift_add_image(example SOURCES example.cpp)
